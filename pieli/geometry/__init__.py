"""Operations on vectors, areas and solids, which know nothing of buildings or files."""

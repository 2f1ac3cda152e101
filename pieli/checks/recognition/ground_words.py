"""What the names of storeys and walls say of the ground."""

import re


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns), re.IGNORECASE)


def _alone(pattern: str) -> str:
    """With no letter or digit on either side. An underscore parts words."""
    return rf"(?<![^\W_])(?:{pattern})(?![^\W_])"


BASEMENT = _any_of(
    "basement|cellar|underground|below.?ground|lower.?ground|kellari|k[äa]llar|kjeller|k(?:æ|ae)lder|kjallar",
    "keller|untergescho|tiefgarage|kelder|souterrain|sous.?sol|s[oó]tano|subsolo|soterrani|interrato",
    "piwnic|suter[eé]n|r[uū]sys|pagrab|подвал|підвал|цокольн|地下",
    "liftschacht|unterfahrt|hissikuop|hissgrop|liftput|putvloer",
    _alone("pit|cave|pince"),
)
"""A storey that is in the ground."""
GROUND = _any_of(
    "maantaso|maanpinta|markplan|bottenv[aå]ning|bottenplan|entr[eé]plan|stueplan|stueetage|erdgescho",
    "begane.?grond|rez.?de.?chauss|planta.?baja|t[eé]rreo|r[eé]s.?do.?ch|piano.?terra|parter|p[rř][ií]zem[ií]",
    "földszint|gelände|maaiveld",
    _alone("ground|groundfloor|grade|eg|rdc"),
)
"""The storey at the level of the ground."""
FOUNDATION = _any_of(
    "foundation|footing|perustu|antura|fundament|gründung|fundering|fondat|fondaz|funda[cç]|ciment|фундамент",
    _alone("fdn"),
)
"""A storey that is under the ground, though it may hold no room."""
LOWER_STOREY = _any_of(_alone(r"\d?\.?ug\d?|kg|[buk]0?[1-9]"), r"(?<![^\s_(])[-−]0?[1-9](?![\d.,])")
"""A code that may mean a basement, such as B1, UG or -1."""
FIRST_STOREY = _any_of(r"^[^\d−-]*(?:\w-|- )?0*[01](?!\d|[.,]\d)", _alone("first"))
"""A storey that is numbered 0 or 1."""
RETAINING = _any_of(
    "retaining|tukimuuri|maanpaine|st[öo]dmur|st[øo]tte(?:mur|v)",
    "st(?:ü|ue)tz(?:wand|mauer)|keer(?:wand|muur)",
    "sout[eè]nement|contenci[oó]n|arrimo|muro di sostegno|oporow|op[eě]rn",
    "tugim[üu]ür|atramin|atbalsta|подпорн",
)
"""A wall that holds soil back."""

// The lists of a member's form, such as its openings, among its flat texts.

/** The texts of each row of a list, by the keys of its columns. */
export function rowsOf(texts, list) {
  const rows = [];
  for (const [key, text] of Object.entries(texts)) {
    const [, name, number, column] = key.match(/^(\w+)\[(\d+)\]\.(.+)$/) ?? [];
    if (name === list) (rows[number - 1] ??= {})[column] = text;
  }
  return rows;
}

export function withRows(texts, list, rows) {
  const others = Object.entries(texts).filter(([key]) => !key.startsWith(`${list}[`));
  const own = rows.flatMap((row, i) => Object.entries(row).map(([key, text]) => [`${list}[${i + 1}].${key}`, text]));
  return Object.fromEntries([...others, ...own]);
}

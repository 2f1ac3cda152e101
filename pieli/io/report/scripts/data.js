// The results that the page carries: an index that is read at once, and chunks that are read on demand.

export const report = unpacked("index");

/** Walls, columns and footings. */
export const elements = report.elements;

/** The elements, then slabs and beams. A member's place here is its number. */
export const members = [...elements, ...report.others];
members.forEach((member, number) => Object.assign(member, { number }));

/** Each with the verdict on it as a whole. */
export const buildings = report.buildings;
buildings.forEach((building, number) => Object.assign(building, { number }));

const byKey = new Map(members.map((member) => [member.key, member]));
const byGlobalId = grouped(members, (member) => member.global_id);
export const byMark = grouped(
  elements.filter((element) => element.mark),
  (element) => element.mark,
);

/** From the bottom up, those that hold an element. */
const used = new Set(elements.map((element) => element.storey));
export const storeys = [...new Set([...report.storeys, ...used])].filter((name) => used.has(name));

for (const finding of report.findings) {
  finding.members = finding.global_ids.flatMap((id) => byGlobalId.get(id) ?? []);
  finding.details ??= [];
}

/** By key, GlobalId or mark. */
export function findMember(name) {
  return byKey.get(name) ?? byGlobalId.get(name)?.[0] ?? byMark.get(name)?.[0];
}

/** A phrase of the report itself, in its language. The template must be a literal, with named places. */
export function say(template, values = {}) {
  return filled(report.phrases[template], values);
}

const plurals = new Intl.PluralRules(report.language.replace("_", "-"));

/** As `say`, in the form that the language has for this count. */
export function sayPlural(singular, plural, count) {
  const forms = report.phrases[plural];
  return filled(forms[plurals.select(count)] ?? forms.other, { count });
}

function filled(wording, values) {
  return wording.replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

const chunks = new Map();

/** All that a member's own page shows. */
export function detailsOf(member) {
  const chunk = chunkOf(`chunk-${Math.floor(member.number / report.members_per_chunk)}`);
  const details = chunk.members[member.number % report.members_per_chunk];
  const parts = (details.parts ?? []).map((part) => ({
    ...part,
    checks: part.checks.map((i) => checkFrom(chunk.checks[i])),
  }));
  return { ...details, parts };
}

/** All that the Analysis page shows of a building. */
export function analysisOf(building) {
  const details = chunkOf(`building-${building.number}`);
  return { ...details, checks: details.checks.map(checkFrom) };
}

/** The displacements of one of a building's `shapes`. */
export function shapeOf({ id }) {
  return chunkOf(id);
}

/** A Map from each key to its items. */
export function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key).push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** A flat list as points of two or three numbers. */
export function points(flat, size = 2) {
  return Array.from({ length: flat.length / size }, (_, i) => flat.slice(i * size, (i + 1) * size));
}

export function checkFrom([number, combination, analysis, note, demand, capacity, utilisation, values]) {
  const form = report.forms[number];
  const steps = form.steps.map((step, i) => ({ ...step, value: values[i] }));
  const status = utilisation <= 1 ? "pass" : "fail";
  return { ...form, combination, analysis, note, demand, capacity, utilisation, status, steps };
}

function chunkOf(id) {
  if (!chunks.has(id)) chunks.set(id, unpacked(id));
  return chunks.get(id);
}

function unpacked(id) {
  const text = atob(document.getElementById(id).textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return JSON.parse(new TextDecoder().decode(libraries.unzlibSync(bytes)));
}

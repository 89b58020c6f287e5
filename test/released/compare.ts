/** Holds today's answer to the release's. Fields may be added, and sentences reworded. Nothing else may change. */
import { MARKETS } from './fixtures.js';

const words = (text) => new Set(text.split(/\s+/));

/** Sentences for people, and values that only the server reads. Each must still be there, with its type. */
const FREE = words(`summary reason message sentence statement error faults notes leansOn version milliseconds
  endCursor runId batch bundleUrl matchingsUrl`);

/** What follows from people's places in their lists. */
const FROM_PLACES = words(`rankSum worstRank leftRank rightRank rank recommended chosen matching moves choices
  choiceCount out-pairs.csv`);

/** What no correction touches, even in a market with capacities. */
const FIRM = words('quota notion method objective reading verdict');

const isObject = (value) => typeof value === 'object' && value !== null;
const kindOf = (value) => (Array.isArray(value) ? 'array' : typeof value);
const show = (value) => (value === undefined ? 'missing' : JSON.stringify(value).slice(0, 200));
const changed = (path, was, now) => [`${path}: was ${show(was)}, is now ${show(now)}`];

/** `samples` are the release's values in one position. A field is owed if every sample has it. */
function compareShape(samples, now, path) {
  const known = samples.filter((sample) => sample !== null);
  if (now === undefined) return changed(path, samples[0], now);
  if (known.length === 0) return [];
  // In a list, another member may well be one that has no value here.
  if (now === null)
    return known.length < samples.length || path.includes('[') ? [] : changed(path, known[0], now);
  if (!known.some((sample) => kindOf(sample) === kindOf(now))) return changed(path, known[0], now);
  if (Array.isArray(now))
    return now.flatMap((item, at) => compareShape(known.flat(), item, `${path}[${at}]`));
  if (!isObject(now)) return [];
  return Object.keys(known[0])
    .filter((key) => known.every((sample) => key in sample))
    .flatMap((key) =>
      compareShape(
        known.map((sample) => sample[key]),
        now[key],
        `${path}.${key}`,
      ),
    );
}

/** Claims and warnings may be added, so each of the release's is looked up by its name. */
function compareNamed(was, now, path, rules) {
  const nameOf = ({ code, name, by }) => code ?? `${name} by ${by}`;
  return was
    .filter(({ status }) => status !== 'UNKNOWN')
    .flatMap((item) => {
      const same = now.find((other) => nameOf(other) === nameOf(item));
      return compare(item, same, `${path}[${nameOf(item)}]`, rules);
    });
}

function compare(was, now, path, rules) {
  if (!isObject(was) || !isObject(now) || kindOf(was) !== kindOf(now))
    return was === now ? [] : changed(path, was, now);
  if (Array.isArray(was)) {
    if (/\.(claims|warnings)$/.test(path)) return compareNamed(was, now, path, rules);
    if (was.length !== now.length)
      return changed(`${path} (${was.length} items, now ${now.length})`, was, now);
    return was.flatMap((item, at) => compare(item, now[at], `${path}[${at}]`, rules));
  }
  return Object.entries(was).flatMap(([key, value]) => {
    const here = `${path}.${key}`;
    const isFree = FREE.has(key) && (!isObject(value) || Array.isArray(value));
    if (isFree) return compareShape([value], now[key], here);
    return rules.holdsValue(key, value)
      ? compare(value, now[key], here, FIRM.has(key) ? EXACT : rules)
      : compareShape([value], now[key], here);
  });
}

export const EXACT = { holdsValue: () => true };

export const SHAPE = { holdsValue: () => false };

const CORRECTED = {
  places: { holdsValue: (key) => !FROM_PLACES.has(key) && !/rank.?sum|rank given|choice|_rank$/i.test(key) },
  seats: { holdsValue: (key) => FIRM.has(key) || ['json', 'run', 'certificate'].includes(key) },
};

/** The rules for an answer that is worked out afresh. docs/upgrading.md lists the corrections. */
export const freshRules = (market) => CORRECTED[MARKETS[market].corrected] ?? EXACT;

/** The lines that say how `now` breaks with `was`, each starting with what was asked. */
export function breaks(asked, was, now, rules = EXACT) {
  const lines = compare(was, now, '', rules).map((line) => `${asked} => ${line.replace(/^\./, '')}`);
  return lines.length > 4 ? [...lines.slice(0, 3), `${asked} => and ${lines.length - 3} more`] : lines;
}

/** Fails with one line for each break, which reads better than a diff of two long lists. */
export function expectNoBreaks(lines) {
  if (lines.length > 0) throw new Error(`This differs from what version 0.1.0 gave:\n${lines.join('\n')}`);
}

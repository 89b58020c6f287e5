import * as z from 'zod/mini';
import type { Draft, DraftPair, DraftSide, TakeChoice } from './draft.js';
import { faultOfId } from './ids.js';
import type { Notes } from './notes.js';
import { isQuota, notAQuota } from './quota.js';
import { ACCEPTABLE_RULES, type Details, type SideName } from './roster.js';
import { counted, describe, quote } from './wording.js';

const must = (what: string): { error: (issue: { input?: unknown }) => string } => ({
  error: ({ input }) => `This must be ${what}, but it is ${describe(input)}.`,
});

/** A number stands for its digits, unless JSON has already rounded them. */
export const isId = (value: unknown): value is string | number =>
  typeof value === 'string' || (typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER);
const isCapacity = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;

const isDetail = (value: unknown): boolean =>
  value === null || ['string', 'number', 'boolean'].includes(typeof value);
export const areDetails = (value: unknown): boolean =>
  isRecord(value) && Object.values(value).every(isDetail);

const idSchema = z.custom<string | number>(isId, must('an id: text in quotes, or a short number'));
const nameSchema = z.string(must('text')).check(
  z.refine((name) => name === '' || faultOfId(name) === null, {
    error: ({ input }) => faultOfId(input as string) ?? undefined,
  }),
);
const listOf = (what: string): z.ZodMiniType<unknown[]> => z.custom(Array.isArray, must(`a list of ${what}`));

const agentSchema = z.object(
  {
    id: idSchema,
    prefers: listOf('ids, best first'),
    eligible: z.nullish(z.boolean(must('true or false'))),
    capacity: z.nullish(z.custom<number>(isCapacity, must('a whole number, 0 or more'))),
    refuses: z.nullish(listOf('ids')),
    details: z.nullish(
      z.custom<Record<string, string | number | boolean | null>>(
        areDetails,
        must('an object of texts, such as {"Email": "ana@example.org"}'),
      ),
    ),
  },
  must('an agent, such as {"id": "Ana", "prefers": ["Xi"]}'),
);
type Agent = z.infer<typeof agentSchema>;

const marketSchema = z.object(
  {
    name: z.nullish(nameSchema),
    quota: z.nullish(z.custom<number>(isQuota, { error: ({ input }) => notAQuota(input) })),
    sides: z.nullish(z.object({ left: nameSchema, right: nameSchema }, must('the names of left and right'))),
    acceptable: z.nullish(z.enum(ACCEPTABLE_RULES, must(`one of ${ACCEPTABLE_RULES.join(', ')}`))),
    fixed: z.nullish(listOf('pairs')),
    forbidden: z.nullish(listOf('pairs')),
    left: listOf('agents'),
    right: listOf('agents'),
  },
  must('a market: an object with "left" and "right"'),
);

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Agrees with `agentSchema`, at a fraction of the cost. Zod is left to word the problems of those that fail. */
function isAgent(value: unknown): value is Agent {
  if (!isRecord(value) || !isId(value.id) || !Array.isArray(value.prefers)) return false;
  if (!Array.isArray(value.refuses ?? []) || !areDetails(value.details ?? {})) return false;
  return typeof (value.eligible ?? true) === 'boolean' && isCapacity(value.capacity ?? 1);
}

function report(
  schema: z.ZodMiniType,
  value: unknown,
  place: (path: string) => string,
  notes: Notes,
): boolean {
  const { error } = schema.safeParse(value, { reportInput: true });
  for (const { path, message } of error?.issues ?? []) notes.problem(place(path.join('.')), message);
  return !error;
}

const ignored = (count: number): string =>
  `${counted(count, 'unknown field is', 'unknown fields are')} ignored`;

export function noteUnknownField(field: string, place: string, notes: Notes): void {
  notes.warn('UNKNOWN_FIELD', ignored, () => `${quote(field)} (${place})`);
}

/**
 * Hands over a JSON list, in which a nested list is a tie. `at` counts the ids, as `pathOfChoice` expects.
 * `reject` gets whatever is no id.
 */
function takeList(list: unknown[], take: TakeChoice, reject: (value: unknown, at: number) => void): void {
  let at = 0;
  for (let level = 0; level < list.length; level++) {
    const item = list[level];
    if (typeof item === 'string') take(item, level, at++);
    else {
      for (const tied of Array.isArray(item) ? (item as unknown[]) : [item]) {
        if (isId(tied)) take(String(tied), level, at++);
        else reject(tied, at++);
      }
    }
  }
}

function pathOfChoice(list: unknown[], at: number): string {
  for (let level = 0; ; level++) {
    const item = list[level];
    const size = Array.isArray(item) ? item.length : 1;
    if (at < size) return Array.isArray(item) ? `[${level}][${at}]` : `[${level}]`;
    at -= size;
  }
}

/** The `list` and `placeOfChoice` of a side whose lists are JSON arrays. */
export function jsonLists(
  listOfPerson: (person: number) => unknown[],
  placeOfList: (person: number) => string,
  notes: Notes,
): Pick<DraftSide, 'list' | 'placeOfChoice'> {
  const placeOfChoice = (person: number, at: number): string =>
    placeOfList(person) + pathOfChoice(listOfPerson(person), at);
  return {
    placeOfChoice,
    list: (person, take) =>
      takeList(listOfPerson(person), take, (value, at) =>
        report(idSchema, value, () => placeOfChoice(person, at), notes),
      ),
  };
}

export type AgentDetails = Pick<Agent, 'details'>;

export function detailsIn(agents: readonly AgentDetails[]): Details {
  const columns = [...new Set(agents.flatMap(({ details }) => (details ? Object.keys(details) : [])))];
  const rowOf = ({ details }: AgentDetails): (string | null)[] =>
    columns.map((column) =>
      details && Object.hasOwn(details, column) ? (details[column]?.toString() ?? null) : null,
    );
  return { columns, rows: columns.length > 0 ? agents.map(rowOf) : [] };
}

function nativePairs(values: unknown, path: string, notes: Notes): DraftPair[] {
  return (Array.isArray(values) ? (values as unknown[]) : []).flatMap((value, k) => {
    const place = `${path}[${k}]`;
    if (Array.isArray(value) && value.length === 2 && value.every(isId)) {
      return { left: String(value[0]), right: String(value[1]), place };
    }
    notes.problem(place, 'This must be a left id and a right id, such as ["Ana", "Xi"].');
    return [];
  });
}

function nativeSide(values: unknown[], path: string, name: string, notes: Notes): DraftSide {
  const agents: Agent[] = [];
  const indexes: number[] = [];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (isAgent(value)) {
      agents.push(value);
      for (const field in value) {
        if (!Object.hasOwn(agentSchema.shape, field)) noteUnknownField(field, `${path}[${index}]`, notes);
      }
    } else {
      report(agentSchema, value, (field) => `${path}[${index}]${field && '.'}${field}`, notes);
      // What is sound in a faulty agent stays, so that their list is checked and others may still name them.
      if (!isRecord(value) || !isId(value.id)) continue;
      agents.push({ id: value.id, prefers: Array.isArray(value.prefers) ? value.prefers : [] });
    }
    indexes.push(index);
  }
  const refusals = jsonLists(
    (person) => agents[person].refuses ?? [],
    (person) => `${path}[${indexes[person]}].refuses`,
    notes,
  );
  return {
    name,
    ...(agents.some(({ refuses }) => refuses) && {
      refuses: refusals.list,
      placeOfRefusal: refusals.placeOfChoice,
    }),
    details: detailsIn(agents),
    ids: agents.map(({ id }) => String(id)),
    eligible: agents.map(({ eligible }) => eligible ?? true),
    capacity: agents.map(({ capacity }) => capacity ?? undefined),
    placeOf: (person) => `${path}[${indexes[person]}].id`,
    ...jsonLists(
      (person) => agents[person].prefers,
      (person) => `${path}[${indexes[person]}].prefers`,
      notes,
    ),
  };
}

/** Reads a parsed native market. Places start with `file`, if it came from one. */
export function nativeDraft(value: unknown, notes: Notes, file?: string): Draft {
  const place = (path: string): string => [file, path].filter(Boolean).join(', ') || 'market';
  const isSound = report(marketSchema, value, place, notes);
  if (!isRecord(value) || !Array.isArray(value.left) || !Array.isArray(value.right)) notes.stopIfProblems();
  const market = value as z.infer<typeof marketSchema>;
  for (const field of Object.keys(market)) {
    if (!Object.hasOwn(marketSchema.shape, field)) noteUnknownField(field, place(''), notes);
  }
  const side = (name: SideName): DraftSide =>
    nativeSide(market[name], place(name), (isSound && market.sides?.[name]) || name, notes);
  return {
    layout: 'native',
    name: market.name || null,
    quota: market.quota,
    acceptable: ACCEPTABLE_RULES.find((rule) => rule === market.acceptable),
    fixed: nativePairs(market.fixed, place('fixed'), notes),
    forbidden: nativePairs(market.forbidden, place('forbidden'), notes),
    left: side('left'),
    right: side('right'),
  };
}

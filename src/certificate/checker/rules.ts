/** Every way in which a witness can fail. */
export const RULES = {
  'offer-missing': 'every free proposer makes an offer',
  'offer-in-list': "an offer stays within the proposer's list",
  'offer-skips': 'an offer passes over only those who are outside the cell or hold a better offer',
  'offer-accepted': 'an offer goes to one in the cell who prefers it to the offer held',
  'nothing-left-over': 'the witness holds nothing but the steps of the proof',
  'lattice-order': 'each tight cell of the walk has the next lattice',
  'lattice-base': "a lattice's base is the matching that the offers reached",
  'rotation-cycle': 'a rotation is a cycle of two or more distinct, hired left agents',
  'rotation-exposed': 'a rotation moves each agent to the next on its list who prefers it',
  'rotations-complete': "all rotations together reach the right side's best matching",
  precedence: 'the precedence edges are those that the rotations imply',
  'pivot-in-part': 'a pivot belongs to the part that it splits',
  'pivot-depth': 'case splits nest at most 500 deep',
  'cheapest-closed': 'the cheapest set of rotations is closed',
  'flow-valid': 'each edge carries a whole, non-negative flow',
  'flow-tight': 'the flow bounds rankSum by exactly what the cheapest set costs',
} as const;
export type Rule = keyof typeof RULES;

/** The witness broke a rule. That proves nothing about the answer, for or against. */
export class Rejection extends Error {
  constructor(readonly rule: Rule) {
    super(`The witness breaks the rule "${rule}": ${RULES[rule]}.`);
  }
}

export function demand(holds: boolean, rule: Rule): asserts holds {
  if (!holds) throw new Rejection(rule);
}

export function isIndex(value: number, length: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < length;
}

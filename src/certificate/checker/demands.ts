/** What a witness must do besides meeting the premise of each rule that it names. */
export const DEMANDS = {
  'step-known': 'each step has a known name and a cell of the grid, and is one that its route may take',
  'step-forward': 'a move only adds proposers and removes receivers',
  'undo-marked': 'an undo follows a mark',
  'group-premise': 'a group is a tight cell of the right size, and an under-filled one leaves no free pair',
  'group-once': 'no group is claimed twice',
  cover: 'every cell is a group, or is ruled out',
  'way-back': 'the way back visits the same groups, the last first',
  'poset-known': 'each group names one of the posets, or none',
  'rotation-cycle': 'a rotation is a cycle of two or more distinct, hired left agents',
  'rotation-exposed':
    "a rotation moves each agent to the next who would take it, in place of that one's worst",
  'rotations-complete': "all rotations together reach the right side's best matching",
  'pivot-in-part': 'each pivot belongs to the part that it splits',
  'pivot-depth': 'case splits nest at most 500 deep',
  'cheapest-closed': 'the cheapest set of rotations is closed',
  'flow-valid': 'flow runs along edges, in whole and positive amounts',
  'flow-tight': 'the flow bounds the cost by as much as is claimed',
} as const;

/** The witness failed. That proves nothing about the answer, for or against. */
export class Rejection extends Error {
  constructor(rule: string, wanted: string) {
    super(`The witness breaks the rule "${rule}": ${wanted}.`);
  }
}

export function demand(holds: boolean, name: keyof typeof DEMANDS): asserts holds {
  if (!holds) throw new Rejection(name, DEMANDS[name]);
}

export function isIndex(value: number, length: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < length;
}

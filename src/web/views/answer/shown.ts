/** The variables by which a query asks for one matching: a run's by its key, or a decision's. */
export interface Shown {
  readonly id: string;
  readonly key: string;
  readonly isDecision: boolean;
}

export const ofRun = (id: string, key: string): Shown => ({ id, key, isDecision: false });
export const ofDecision = (id: string): Shown => ({ id, key: '', isDecision: true });

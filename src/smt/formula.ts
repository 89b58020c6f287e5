/** A Boolean variable's number, or its negative for the variable's negation. */
export type Literal = number;

export const TRUE: Literal = 1;
export const FALSE: Literal = -1;

/** Literals that all hold. */
export type Term = readonly Literal[];

export type Constraint =
  /** One of `literals` holds. */
  | { readonly kind: 'clause'; readonly literals: readonly Literal[] }
  /** `head` holds exactly when one of `literals` does. */
  | { readonly kind: 'or'; readonly head: Literal; readonly literals: readonly Literal[] }
  /** If `head` holds, one of `terms` does. */
  | { readonly kind: 'some'; readonly head: Literal; readonly terms: readonly Term[] }
  /** `head` holds exactly when the weights of the true `literals` add up to `bound` or more. */
  | {
      readonly kind: 'sum';
      readonly head: Literal;
      readonly literals: readonly Literal[];
      readonly weights: readonly number[];
      readonly bound: number;
    }
  | { readonly kind: 'comment'; readonly text: string };

/** Constraints as plain data, so that Z3 and the SMT-LIB export are given the very same ones. */
export class Formula {
  /** By variable. Names are built from words and numbers alone, never from an id. */
  readonly names: string[] = ['', 'true'];
  readonly constraints: Constraint[] = [];

  variable(name: string): Literal {
    return this.names.push(name) - 1;
  }

  comment(text: string): void {
    this.constraints.push({ kind: 'comment', text });
  }

  /** Rules out that the whole term holds. */
  forbid(term: Term): void {
    if (term.includes(FALSE)) return;
    const literals = term.filter((literal) => literal !== TRUE).map((literal) => -literal);
    this.constraints.push({ kind: 'clause', literals });
  }

  /** A literal that holds exactly when one of the given ones does. */
  or(name: string, given: readonly Literal[]): Literal {
    if (given.includes(TRUE)) return TRUE;
    const literals = given.filter((literal) => literal !== FALSE);
    if (literals.length <= 1) return literals[0] ?? FALSE;
    const head = this.variable(name);
    this.constraints.push({ kind: 'or', head, literals });
    return head;
  }

  /** A literal to assume, which says that one of the terms holds. Its negation says nothing. */
  some(name: string, given: readonly Term[]): Literal {
    const head = this.variable(name);
    const terms = given.filter((term) => !term.includes(FALSE));
    this.constraints.push({ kind: 'some', head, terms });
    return head;
  }

  /** Literals to assume, which say that none of the terms holds. */
  none(name: string, terms: readonly Term[]): Literal[] {
    const assumed = terms.filter((term) => term.length === 1).map(([literal]) => -literal);
    const longer = terms.filter((term) => term.length !== 1);
    if (longer.length > 0) {
      const guard = this.variable(name);
      for (const term of longer) this.forbid([guard, ...term]);
      assumed.push(guard);
    }
    return assumed.filter((literal) => literal !== TRUE);
  }

  /** A literal that holds exactly when the true literals weigh `least` or more. Each weighs 1 by default. */
  atLeast(name: string, given: readonly Literal[], least: number, givenWeights?: readonly number[]): Literal {
    const literals: Literal[] = [];
    const weights: number[] = [];
    let bound = least;
    let total = 0;
    given.forEach((literal, k) => {
      const weight = givenWeights?.[k] ?? 1;
      if (literal === FALSE || weight === 0) return;
      // A negative weight on a literal is a constant and a positive weight on its negation.
      if (weight < 0) bound -= weight;
      literals.push(weight < 0 ? -literal : literal);
      weights.push(Math.abs(weight));
      total += Math.abs(weight);
    });
    if (bound <= 0) return TRUE;
    if (bound > total) return FALSE;
    const head = this.variable(name);
    this.constraints.push({ kind: 'sum', head, literals, weights, bound });
    return head;
  }
}

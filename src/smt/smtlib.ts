/** Formulas as standard SMT-LIB 2. The only symbols are the formula's own, which hold no user's text. */
import type { Constraint, Formula, Literal } from './formula.js';

/** One question. The right answer is always `unsat`. */
export interface Obligation {
  /** What `unsat` proves. */
  readonly proves: string;
  readonly assumed: readonly Literal[];
}

/** A comment ends at a line break, so all but printable ASCII is written as an escape. */
export function comment(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${`; ${text.replace(/[^ -~]/g, escape)}`.trimEnd()}\n`;
}

/** SMT-LIB's `and`, `or` and `+` take two arguments or more. */
function apply(operator: string, parts: readonly string[], empty: string): string {
  return parts.length > 1 ? `(${operator} ${parts.join(' ')})` : (parts[0] ?? empty);
}

/** The formula and its obligations, in a scope of their own. */
export function* scope(formula: Formula, obligations: readonly Obligation[]): Generator<string> {
  const { names } = formula;
  const declared = new Uint8Array(names.length).fill(1, 0, 2);
  let declarations = '';
  const text = (literal: Literal): string => {
    const variable = Math.abs(literal);
    if (!declared[variable]) declarations += `(declare-const ${names[variable]} Bool)\n`;
    declared[variable] = 1;
    return literal > 0 ? names[variable] : `(not ${names[variable]})`;
  };
  const any = (literals: readonly Literal[]): string => apply('or', literals.map(text), 'false');
  const all = (literals: readonly Literal[]): string => apply('and', literals.map(text), 'true');
  const asserted = (body: string): string => `(assert ${body})\n`;

  function line(constraint: Constraint): string {
    switch (constraint.kind) {
      case 'comment':
        return `\n${comment(constraint.text)}`;
      case 'clause':
        return asserted(any(constraint.literals));
      case 'or':
        return asserted(`(= ${text(constraint.head)} ${any(constraint.literals)})`);
      case 'some': {
        const cases = constraint.terms.map((term) => `\n  ${all(term)}`);
        return asserted(`(=> ${text(constraint.head)} ${apply('or', cases, 'false')})`);
      }
      case 'sum': {
        const parts = constraint.literals.map(
          (literal, k) => `(ite ${text(literal)} ${constraint.weights[k]} 0)`,
        );
        return asserted(`(= ${text(constraint.head)} (>= ${apply('+', parts, '0')} ${constraint.bound}))`);
      }
    }
  }
  function declaring(command: string): string {
    const whole = declarations + command;
    declarations = '';
    return whole;
  }

  yield '(push 1)\n';
  for (const constraint of formula.constraints) yield declaring(line(constraint));
  for (const { proves, assumed } of obligations) {
    const question = declaring(`(push 1)\n${asserted(all(assumed))}(check-sat)\n(pop 1)\n`);
    yield `\n${comment(`unsat proves: ${proves}`)}${question}`;
  }
  yield '(pop 1)\n';
}

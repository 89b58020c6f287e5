const TIE = ' = ';

/** A list of choices as it is typed: a line for each place, best first, with " = " between tied names. */
export function listText(tiers: readonly (readonly string[])[]): string {
  return tiers.map((tier) => tier.join(TIE)).join('\n');
}

export function tiersOf(text: string): string[][] {
  return text
    .split('\n')
    .map((line) =>
      line
        .split(TIE)
        .map((name) => name.trim())
        .filter(Boolean),
    )
    .filter((tier) => tier.length > 0);
}

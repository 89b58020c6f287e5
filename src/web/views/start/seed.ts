import type { OptionValues } from './option-values.js';

/** The options that can ask for a lottery. */
const DRAWN = ['ties', 'merit'];

export function hasLottery(values: OptionValues): boolean {
  return DRAWN.some((key) => values[key] === 'lottery');
}

/** Eight digits, which can be read out at a meeting or written in its minutes. */
function newSeed(): string {
  const [random] = crypto.getRandomValues(new Uint32Array(1));
  return String(10_000_000 + (random % 90_000_000));
}

/** The server refuses a lottery without a seed, and a seed without a lottery. */
export function withFittingSeed(values: OptionValues): OptionValues {
  if (!hasLottery(values)) return { ...values, seed: undefined };
  return values.seed?.trim() ? values : { ...values, seed: newSeed() };
}

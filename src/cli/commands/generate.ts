import { generateMarket } from '../../market/generate/index.js';
import type { GenerateOptions } from '../../market/generate/options.js';
import { emitMarket } from '../io/native.js';
import { checkOutputs } from '../io/outputs.js';
import { showProgress } from '../io/progress.js';
import { DONE } from '../status.js';

export async function run(_: undefined, flags: GenerateOptions & { readonly out?: string }): Promise<number> {
  checkOutputs({ '--out': flags.out }, []);
  showProgress('generating');
  await emitMarket(generateMarket(flags), flags.out);
  return DONE;
}

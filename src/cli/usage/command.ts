import type { Command } from 'commander';
import { InputError } from '../../market/problems.js';

/** Runs a command on its argument and its flags, and gives the exit status. */
type Action = (argument: never, flags: never) => Promise<number>;

/** The solver names a bad argument as a program would pass it. Here it is a flag. */
function withFlagNames({ options }: Command, { name, problems }: InputError): InputError {
  const flagOf = (place: string): string =>
    options.find((each) => each.attributeName() === place)?.long ?? place;
  const flagged = problems.map(({ place, message }) => ({ place: flagOf(place), message }));
  return Object.assign(new InputError(flagged), { name });
}

/** Sets a command's action, whose module is loaded only when the command runs. */
export function runs(command: Command, load: () => Promise<{ run: Action }>): void {
  command.action(async () => {
    const { run } = await load();
    try {
      process.exitCode = await run(command.processedArgs[0] as never, command.opts<never>());
    } catch (error) {
      throw error instanceof InputError ? withFlagNames(command, error) : error;
    }
  });
}

export function marketCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<files...>', 'the market: JSON, CSV, TSV, .xlsx or numbered text; - reads standard input');
}

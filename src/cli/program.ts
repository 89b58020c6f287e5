import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { registerServiceCommands } from './service/commands.js';
import { printableLines } from './text/printable.js';
import { registerAuditCommands } from './usage/audit.js';
import { registerDataCommands } from './usage/data.js';
import { registerQuestion, registerQuestions } from './usage/questions.js';

const EPILOGUE = `
Example:
  qstable solve mentors.csv mentees.csv --quota 8

Exit status: 0 done; 1 the answer is no (unstable, refuted, tampered with); 2 bad input or usage;
3 certify or verify could not decide; 4 something else failed.`;

/** The commands and their options, or only the question that is `asked`. Each loads its own code only when it runs. */
export function buildProgram(asked = ''): Command {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  const { version, description } = JSON.parse(manifest) as { version: string; description: string };
  const program = new Command('qstable')
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(printableLines(text)) })
    .showHelpAfterError('Add --help to see the usage.')
    .addHelpText('after', EPILOGUE);
  if (registerQuestion(program, asked)) return program;
  registerQuestions(program.commandsGroup('Questions about a market:'));
  registerAuditCommands(program.commandsGroup('Proofs:'));
  registerDataCommands(program.commandsGroup('Markets and batches:'));
  registerServiceCommands(program.commandsGroup('The service:'));
  return program.commandsGroup('Help:').helpCommand(true);
}

import { join } from 'node:path';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../../package.json';
import { CHOICES, type Choice, parseChoice, WrongCall } from '../api/choices';
import { wordsOf } from '../base/wording';
import type { Job } from '../jobs/job';
import { checkFiles, type Flags, runFile } from './commands';
import { formatFiles } from './format';
import { EXIT, lose, write } from './terminal';

function flagFor(choice: Choice): Option {
  const { name, type, choices, flag } = choice;
  const argument = type === 'switch' ? '' : ` <${flag.argument ?? (type === 'text' ? 'name' : 'n')}>`;
  const option = new Option(`--${wordsOf(name).join('-')}${argument}`, flag.help);
  if (choices) return option.choices(choices);
  if (type === 'switch') return option;
  return option.argParser((text, earlier) => {
    try {
      return parseChoice(choice, text, earlier);
    } catch (error) {
      // Commander adds the flag's name to an error of its own kind.
      throw error instanceof WrongCall ? new InvalidArgumentError(error.message) : error;
    }
  });
}

const exitWith =
  <Arguments extends unknown[]>(action: (...args: Arguments) => number | Promise<number>) =>
  async (...args: Arguments): Promise<void> => {
    process.exitCode = await action(...args);
  };

function declareProgram(): Command {
  const program = new Command('wsm')
    .description('Pick k things out of n, with proof of how good the picks are.')
    .configureOutput({ writeOut: (text) => write('stdout', text), writeErr: (text) => write('stderr', text) })
    .version(version)
    .exitOverride()
    .showHelpAfterError('Run wsm --help for usage.');

  const reporting = (mode: Job['mode'], operands: string, description: string): Command => {
    const command = program.command(`${mode} ${operands}`).description(description);
    command.option('--json', 'print one JSON object');
    for (const choice of CHOICES) if (choice.flag.commands.includes(mode)) command.addOption(flagFor(choice));
    return command;
  };

  const running = (mode: 'run' | 'solve', description: string): Command =>
    reporting(mode, '<file>', description)
      .option('--csv <file>', 'write the picked rows')
      .option('--assignments <file>', 'write which pick serves each target')
      .option('--report <file.html>', 'write a report that works offline')
      .action(exitWith((file: string, flags: Flags) => runFile(mode, file, flags)));

  reporting('check', '<files...>', 'show diagnostics, assumptions and guarantees').action(exitWith(checkFiles));
  running('run', 'run greedy, as the "Run greedy" lens does');
  running('solve', 'search for the best picks, and prove how near the optimum they are');
  program
    .command('format <files...>')
    .description('format files in place')
    .option('--check', 'change nothing; fail if a file is not formatted')
    .action(exitWith(formatFiles));
  program
    .command('lsp')
    .description('serve the language server on standard input and output')
    .option('--stdio', 'accepted for editors that pass it')
    .option('--clientProcessId <id>', 'end when this process does')
    // Editors pass flags of their own.
    .allowUnknownOption()
    .allowExcessArguments()
    .action(() => {
      if (!process.argv.includes('--stdio')) process.argv.push('--stdio');
      process.stderr.on('error', () => undefined);
      process.stdout.on('error', (error) => {
        lose('stdout', error);
        process.exit();
      });
      // Its own bundle, which the other commands never pay to load.
      require(join(__dirname, 'server.js'));
    });

  return program;
}

/** Reads the command line, and does what it says. */
export async function runProgram(): Promise<void> {
  try {
    await declareProgram().parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? EXIT.success : EXIT.wrongCall;
  }
}

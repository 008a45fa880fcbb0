import { join } from 'node:path';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../../package.json';
import { numberFor, type RANGES, sweepIn, WrongCall } from '../api/request';
import { ALGORITHMS } from '../model/options';
import { DEFAULT_TIME_LIMIT } from '../pipeline/run';
import { checkFiles, type Flags, runFile } from './commands';
import { formatFiles } from './format';
import { EXIT, lose, write } from './terminal';

/** Commander adds the flag's name to an error of its own kind. */
const parsing =
  <T>(read: (text: string) => T) =>
  (text: string): T => {
    try {
      return read(text);
    } catch (error) {
      throw error instanceof WrongCall ? new InvalidArgumentError(error.message) : error;
    }
  };

const numberIn = (name: keyof typeof RANGES): ((text: string) => number) =>
  parsing((text) => numberFor(name, text.trim() === '' ? Number.NaN : Number(text)));

const kOrSweep = parsing((text) => sweepIn(text) ?? numberIn('k')(text));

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

  const reporting = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .option('--json', 'print one JSON object')
      .option('--problem <name>', 'only this problem');

  const running = (mode: 'run' | 'solve', description: string): Command =>
    reporting(`${mode} <file>`, description)
      .option('--k <n>', 'the most items to pick, or a range such as 3..12', kOrSweep)
      .option('--seed <n>', 'fix the random draws', numberIn('seed'))
      .option('--threads <n>', 'threads for large problems (default: one for each core, up to 16)', numberIn('threads'))
      .option('--csv <file>', 'write the picked rows')
      .option('--assignments <file>', 'write which pick serves each target')
      .option('--report <file.html>', 'write a report that works offline')
      .action(exitWith((file: string, flags: Flags) => runFile(mode, file, flags)));

  reporting('check <files...>', 'show diagnostics, assumptions and guarantees').action(exitWith(checkFiles));
  running('run', 'run greedy, as the "Run greedy" lens does')
    .option('--trials <n>', 'independent runs, of which the best is reported', numberIn('trials'))
    .addOption(new Option('--algorithm <name>', 'the greedy algorithm').choices(ALGORITHMS));
  running('solve', 'search for the best picks, and prove how near the optimum they are')
    .option('--alternatives <n>', 'other answers to give as well', numberIn('alternatives'))
    .option('--time-limit <seconds>', 'for each answer', numberIn('timeLimit'), DEFAULT_TIME_LIMIT);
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

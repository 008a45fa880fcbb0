import { WrongCall } from '../api/choices';
import { describeFailure } from '../jobs/failure';
import { checkFiles, runFile } from './commands';
import { runProgram } from './program';
import { EXIT, write } from './terminal';

async function main(): Promise<void> {
  const [command, ...rest] = process.argv.slice(2);
  const [files, flags] = [rest.filter((word) => word !== '--json'), { json: rest.includes('--json') }];
  // The commonest calls have nothing to parse, and need not wait for Commander to load.
  const isPlain = files.length === 1 && !files[0].startsWith('-');
  if (isPlain && command === 'run') process.exitCode = await runFile('run', files[0], flags);
  else if (isPlain && command === 'check') process.exitCode = await checkFiles(files, flags);
  else await runProgram();
}

main().catch((error: unknown) => {
  write('stderr', `error: ${error instanceof WrongCall ? error.message : describeFailure(error)}\n`);
  process.exitCode = error instanceof WrongCall ? EXIT.wrongCall : EXIT.failure;
});

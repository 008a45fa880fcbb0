import { WrongCall } from '../api/choices';
import { describeFailure } from '../jobs/failure';
import { runProgram } from './program';
import { EXIT, write } from './terminal';

runProgram().catch((error: unknown) => {
  write('stderr', `error: ${error instanceof WrongCall ? error.message : describeFailure(error)}\n`);
  process.exitCode = error instanceof WrongCall ? EXIT.wrongCall : EXIT.failure;
});

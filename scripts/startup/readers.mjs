// In the command, the readers of data files are a bundle of their own, loaded with the first file.
export const READERS = 'server/src/data/read.ts';

/** Faults are told by their class, and work is counted in one place, so both bundles must have the same of these. */
const SHARED = ['diagnostic', 'work'];

const STAND_IN = `${SHARED.map((name) => `import * as ${name} from '../base/${name}';`).join('')}
  let loaded;
  const readers = () => (loaded ??= (Object.assign(globalThis, { wsmShared: { ${SHARED} } }), require('./readers.js')));
  export const readSheet = (...args) => readers().readSheet(...args);
  export const sizeLimitOf = (file) => readers().sizeLimitOf(file);`;

export const readersApart = {
  name: 'readers-apart',
  setup(build) {
    build.onResolve({ filter: /^\.\/readers\.js$/ }, ({ path }) => ({ path, external: true }));
    build.onLoad({ filter: /src.data.read\.ts$/ }, () => ({ contents: STAND_IN }));
  },
};

export const sharedWithCommand = {
  name: 'shared-with-command',
  setup(build) {
    build.onLoad({ filter: new RegExp(`src.base.(${SHARED.join('|')})\\.ts$`) }, ({ path }) => ({
      contents: `module.exports = globalThis.wsmShared.${/(\w+)\.ts$/.exec(path)[1]};`,
    }));
  },
};

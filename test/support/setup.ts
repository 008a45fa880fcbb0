import { join } from 'node:path';
import { DEFAULT_SETTINGS } from '../../server/src/base/settings';

// Tests run the source, but a thread needs the bundle.
const bundleFolder = join(__dirname, '..', '..', 'dist');
Object.assign(DEFAULT_SETTINGS, { bundleFolder, highsScript: join(bundleFolder, 'highs.js') });

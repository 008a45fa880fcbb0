import { join } from 'node:path';
import { DEFAULT_SETTINGS } from '../../server/src/base/settings';

// Tests run the source, but a thread needs the bundle.
Object.assign(DEFAULT_SETTINGS, { highsScript: join(__dirname, '..', '..', 'dist', 'highs.js') });

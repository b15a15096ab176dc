// Chai 5 and 6 are ES modules, which older releases of Node cannot require.

import { use } from 'chai';
import plugin from '../chai.js';

use(plugin);

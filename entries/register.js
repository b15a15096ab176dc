'use strict';

require('../lib/load').register();

'use strict';

require('chai').use(require('../chai.js'));

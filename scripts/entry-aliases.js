'use strict';

// Gives each file in entries/ an alias at the package's root. It serves a path such as
// node_modules/native-deep-equal/register.js, and resolvers that ignore `exports`, such as Jest 27's.

const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.join(__dirname, '..');
const ENTRIES = path.join(ROOT, 'entries');

for (const file of fs.readdirSync(ENTRIES, { recursive: true, encoding: 'utf8' })) {
  if (!/\.m?js$/.test(file)) continue;
  const [alias, entry] = [path.join(ROOT, file), path.join(ENTRIES, file)];
  const id = `'./${path.relative(path.dirname(alias), entry).replaceAll(path.sep, '/')}'`;
  let text = file.endsWith('.mjs')
    ? `export * from ${id};\n`
    : `module.exports = require(${id});\n`;
  if (/^export default/m.test(fs.readFileSync(entry, 'utf8')))
    text += `export { default } from ${id};\n`;
  fs.mkdirSync(path.dirname(alias), { recursive: true });
  fs.writeFileSync(alias, text);
}

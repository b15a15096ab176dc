'use strict';

// Gives each file in entries/ an alias at the package's root. It serves a path such as
// node_modules/native-deep-equal/register.js, and resolvers that ignore `exports`, such as Jest 27's.

const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.join(__dirname, '..');
const ENTRIES = path.join(ROOT, 'entries');

/**
 * @param {string} entry The path of a module, or of its declarations.
 * @param {string} id The module's id, quoted.
 */
function reExport(entry, id) {
  if (entry.endsWith('.js')) return `module.exports = require(${id});\n`;
  const source = fs.readFileSync(entry, 'utf8');
  if (/^export =/m.test(source)) return `import entry = require(${id});\nexport = entry;\n`;
  const hasDefault = /^export default/m.test(source);
  return `export * from ${id};\n${hasDefault ? `export { default } from ${id};\n` : ''}`;
}

for (const file of fs.readdirSync(ENTRIES, { recursive: true, encoding: 'utf8' })) {
  if (!/\.m?[jt]s$/.test(file)) continue;
  const [alias, entry] = [path.join(ROOT, file), path.join(ENTRIES, file)];
  const relative = path.relative(path.dirname(alias), entry).replaceAll(path.sep, '/');
  fs.mkdirSync(path.dirname(alias), { recursive: true });
  fs.writeFileSync(alias, reExport(entry, `'./${relative.replace(/\.d\.(m?)ts$/, '.$1js')}'`));
}

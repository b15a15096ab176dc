'use strict';

// In Deno, `syncBuiltinESMExports` does nothing, and named imports of a built-in module are not
// read from its default export. So imports are redirected to a module that reads them from there.

const { registerHooks } = require('node:module');

/**
 * @param {string} builtIn
 * @param {string[]} names
 */
function standInFor(builtIn, names) {
  const exported = process.getBuiltinModule(builtIn) ?? {};
  const source = `import builtIn from '${builtIn}';
    export * from '${builtIn}';
    export default builtIn;
    export const { ${names.filter((name) => name in exported)} } = builtIn;`;
  return `data:text/javascript,${encodeURIComponent(source)}`;
}

/**
 * Affects only the modules that are loaded after this call.
 *
 * @param {Record<string, string[]>} replaced The names, by the URL of their built-in module.
 */
function redirectNamedImports(replaced) {
  const standIns = new Map(
    Object.entries(replaced).map(([builtIn, names]) => [builtIn, standInFor(builtIn, names)]),
  );
  // An older Deno has no hooks.
  registerHooks?.({
    resolve(specifier, context, nextResolve) {
      const resolved = nextResolve(specifier, context);
      const url = context.conditions.includes('import') && standIns.get(resolved.url);
      return url && url !== context.parentURL ? { url, shortCircuit: true } : resolved;
    },
  });
}

module.exports = { redirectNamedImports };

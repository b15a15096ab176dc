'use strict';

const path = require('node:path');

/** @typedef {{ source: string, error: any }} Failure A binary that is there but did not load. */

/**
 * Says why no binary loaded, and what to do about it.
 *
 * @param {string[]} files Where a local build would be.
 * @param {string[]} packages The prebuilt packages that exist for this platform.
 * @param {Failure[]} failures
 */
function loadError(files, packages, failures) {
  const [first] = failures;
  const sought = [...files.map((file) => path.basename(file)), ...packages];
  const cause = first
    ? failures.map(({ source, error }) => `${source} did not load: ${error.message}`).join('\n')
    : `no binary is installed in ${path.dirname(files[0])} (looked for ${sought.join(', ')}).`;

  let fix =
    'install Rust, then run `npm run build` in a checkout, or reinstall from the git URL ' +
    'on this machine with scripts enabled.';
  if (first?.error.code === 'ERR_DLOPEN_DISABLED') {
    fix = 'allow native addons: drop --no-addons, or pass --allow-addons beside --permission.';
  } else if (packages.length > 0) {
    fix = `reinstall on this machine with optional dependencies (\`npm install --include=optional\`), or ${fix}`;
  }

  const platform = `${process.platform}-${process.arch} (Node ${process.version})`;
  const message = `native-deep-equal cannot load its binary on ${platform}.\nCause: ${cause}\nFix: ${fix}`;
  const error = new Error(message, first && { cause: first.error });
  return Object.assign(error, { code: first?.error.code ?? 'ERR_DLOPEN_FAILED' });
}

module.exports = { loadError };

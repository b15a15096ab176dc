'use strict';

// The one difference allowed between the engine and the reference. The engine does not examine a
// pair again that it has found equal, so it can miss that a second path to it breaks the ring rule.

const { Reference } = require('./reference');

/** Compares the unfolded trees, with no ring rule, and counts the paths to each pair. */
class UnfoldingReference extends Reference {
  #paths = new Map();

  pathsTo(a, b) {
    return this.#paths.get(a)?.get(b) ?? 0;
  }

  closeCycle(a, b) {
    if (this.path.some((step) => step.a === a && step.b === b)) return true;
    if (!this.#paths.has(a)) this.#paths.set(a, new Map());
    this.#paths.get(a).set(b, this.pathsTo(a, b) + 1);
    return undefined;
  }
}

/** Whether the unfolded trees are equal, and only pairs with several paths hide a broken rule. */
function mayPassAsKnown({ actual, expected, settings, mode, builder }) {
  const unfolding = new UnfoldingReference(settings, mode);
  if (!builder.isCyclic || !unfolding.equal(actual, expected)) return false;

  class ForgivingReference extends Reference {
    closeCycle(a, b) {
      const verdict = super.closeCycle(a, b);
      if (verdict !== undefined || unfolding.pathsTo(a, b) < 2) return verdict;
      return new UnfoldingReference(settings, mode).equal(a, b);
    }
  }
  return new ForgivingReference(settings, mode).equal(actual, expected);
}

module.exports = { mayPassAsKnown };

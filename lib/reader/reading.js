'use strict';

// All that JavaScript reads for one comparison, for either reader.

const { takeSnapshot } = require('./snapshot');
const { learnTagGetter } = require('./direct/tag-getters');
const { Walk } = require('./walk');

/** For tests. */
const counts = { snapshots: 0, walks: 0, settledAhead: 0 };

class Reading {
  #walk;
  /** The walk over the two inputs has run, and the engine has yet to hear of its doubt. */
  #isAhead = false;

  /** @param {import('./snapshot').Scope} scope */
  constructor(scope) {
    this.#walk = new Walk(scope);
  }

  /**
   * Whether the inputs are the very same content, in which case the engine has nothing to decide.
   * @type {(actual: object, expected: object) => boolean}
   */
  walkAhead(actual, expected) {
    counts.walks++;
    this.#isAhead = !this.#walk.isSameObject(actual, expected);
    if (!this.#isAhead) counts.settledAhead++;
    return !this.#isAhead;
  }

  /** @type {InstanceType<typeof Walk>['answer']} */
  walk(fuel, start, certainCount, objects) {
    if (this.#isAhead) {
      this.#isAhead = false;
      return this.#walk.toAnswer(false, 0, 0, true);
    }
    counts.walks++;
    learnTagGetter(objects[objects.length - 2], this.#walk.scope.tagGetters);
    learnTagGetter(objects[objects.length - 1], this.#walk.scope.tagGetters);
    return this.#walk.answer(fuel, start, certainCount, objects);
  }

  /** @param {object} object */
  snapshot(object) {
    counts.snapshots++;
    const { scope, trail } = this.#walk;
    learnTagGetter(object, scope.tagGetters);
    return scope.refusal?.(object) ?? takeSnapshot(object, scope, trail?.natureOf(object));
  }

  /** @type {(object: any, key: PropertyKey) => unknown} */
  read(object, key) {
    const { trail } = this.#walk;
    return trail === undefined ? object[key] : trail.read(object, key);
  }
}

module.exports = { Reading, counts };

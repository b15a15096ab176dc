// Loaded for its effect: it swaps the engine into node:assert and node:util.
export {};

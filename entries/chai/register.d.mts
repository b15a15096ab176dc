/** For `--require`: puts the engine behind Chai's deep equality. */
export {};

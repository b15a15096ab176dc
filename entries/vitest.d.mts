/** For `setupFiles`: puts the engine behind `toEqual`, `toStrictEqual` and `toMatchObject`. */
export {};

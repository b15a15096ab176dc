/** For `setupFilesAfterEnv`: puts the engine behind `toEqual`, `toStrictEqual` and `toMatchObject`. */
export {};

/** The addon's entry points, as `src/lib.rs` defines them. */
export interface Native {
  createIsEqual(
    flags: number,
    host: unknown[],
  ): (actual: unknown, expected: unknown, host: unknown[]) => boolean;
  differences(
    actual: unknown,
    expected: unknown,
    flags: number,
    host: unknown[],
    limit: number,
  ): NativeReport;
  looseEqual(x: unknown, y: unknown): boolean;
  looseSteps(
    x: unknown,
    y: unknown,
  ): [
    boolean,
    ...['ToNumber' | 'StringToBigInt' | 'ToPrimitive', unknown, unknown, 0 | 1, unknown][],
  ];
  toPrimitive(object: object): unknown;
  enableDirectReader(v8Version: string, host: unknown[], samples: unknown[][]): string | null;
  countProperties(object: object, host: unknown[]): number;
  finishedComparisons(): [portable: number, direct: number];
  namedLayout(v8Version: string): string[];
  noop(): void;
}

export type NativeReport = [values: unknown[], steps: Uint32Array, differences: Uint32Array];

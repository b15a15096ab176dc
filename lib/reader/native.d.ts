/** What the rules need to have read; `src/reader/values.rs` explains each. */
export interface Scope {
  symbols: boolean;
  prototypes: boolean;
  constructors: boolean;
  rawTags: boolean;
  urls: boolean;
  hiddenState: boolean;
  nanEqualsNan: boolean;
  ignoresKeys: boolean;
  extraKeys: boolean;
  fixedElements: boolean;
  floatBytes: boolean;
  entriesInOrder: boolean;
}

/** The addon's entry points, as `src/lib.rs` defines them. */
export interface Native {
  /** The codes of `src/protocol.rs`, as JSON. */
  protocol(): string;
  /** `settings` has the fields of `Settings` in `src/settings.rs`. */
  compile(settings: object): number;
  scopeOf(id: number): Scope;
  createIsEqual(id: number): (actual: unknown, expected: unknown, host: unknown[]) => boolean;
  prove(actual: unknown, expected: unknown, id: number, host: unknown[], fuel: number): number;
  differences(
    actual: unknown,
    expected: unknown,
    id: number,
    host: unknown[],
    limit: number,
    align: boolean,
    keepsTypedArraysWhole: boolean,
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
  sizeOf(a: unknown, b: unknown, host: unknown[], limit: number): number | null;
  widthOf(a: unknown, b: unknown, host: unknown[]): number;
  finishedComparisons(): [portable: number, direct: number];
  useThreadsFrom(work: number): number;
  namedLayout(v8Version: string): string[];
  noop(): void;
}

export type NativeReport = [values: unknown[], steps: Float64Array, differences: Float64Array];

interface Common {
  /** One sentence for `scatterflow stages`, the reference and editors. */
  readonly summary?: string;
  /** As it would be written in YAML, such as '30 ns'. */
  readonly default?: unknown;
  readonly optional?: boolean;
}

interface Bounds {
  readonly min?: number;
  readonly max?: number;
  readonly positive?: boolean;
}

/** One key of a YAML file. It is plain data, so a user's stage declares options without importing anything. */
export type Setting = Common &
  (
    | ({ readonly type: 'quantity'; /** The value arrives as a number in this unit. */ readonly unit: string } & Bounds)
    | ({ readonly type: 'number'; readonly integer?: boolean } & Bounds)
    | { readonly type: 'boolean' }
    | { readonly type: 'text' }
    /** A path, which arrives ready for `context.transmitter.files.read`. */
    | { readonly type: 'file' }
    /** A mathjs expression, as text. */
    | { readonly type: 'formula' }
    | { readonly type: 'choice'; readonly of: readonly string[] }
    | { readonly type: 'list'; readonly of: Setting; readonly length?: number }
    | { readonly type: 'map'; readonly of: Setting }
    | { readonly type: 'group'; readonly keys: Settings }
    | { readonly type: 'either'; readonly of: readonly Setting[] }
  );

export type Settings = Readonly<Record<string, Setting>>;

type ValueOf<S> = S extends { type: 'quantity' | 'number' }
  ? number
  : S extends { type: 'boolean' }
    ? boolean
    : S extends { type: 'text' | 'file' | 'formula' }
      ? string
      : S extends { type: 'choice'; of: readonly (infer Choice)[] }
        ? Choice
        : S extends { type: 'list'; of: infer Item }
          ? ValueOf<Item>[]
          : S extends { type: 'map'; of: infer Item }
            ? Record<string, ValueOf<Item>>
            : S extends { type: 'group'; keys: infer Keys }
              ? ValuesOf<Keys>
              : S extends { type: 'either'; of: readonly (infer Form)[] }
                ? ValueOf<Form>
                : never;

/** The checked and converted values of some settings. */
export type ValuesOf<S> = string extends keyof S
  ? Record<string, unknown>
  : { -readonly [K in keyof S as S[K] extends { optional: true } ? never : K]: ValueOf<S[K]> } & {
      -readonly [K in keyof S as S[K] extends { optional: true } ? K : never]?: ValueOf<S[K]>;
    };

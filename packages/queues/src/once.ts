/** Wraps a function of no arguments so that it runs when it is first called, and not again. */
export function once<Value>(compute: () => Value): () => Value {
  let kept: [Value] | undefined;
  return () => {
    kept ??= [compute()];
    return kept[0];
  };
}

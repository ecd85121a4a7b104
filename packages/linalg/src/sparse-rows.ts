/** The compressed rows of a matrix with millions of entries, which plain lists would take longer to grow than to use. */
export class SparseRows {
  /** Row i holds `values[k]` in column `indices[k]`, for k from `starts[i]` to `starts[i + 1]`. */
  readonly starts: number[] = [0];
  indices = new Int32Array(256);
  values = new Float64Array(256);
  length = 0;

  /** Adds a row of `count` entries, to be filled in, and gives the place of the first. */
  addRow(count: number): number {
    const first = this.length;
    this.length += count;
    this.starts.push(this.length);
    if (this.length > this.values.length) this.grow();
    return first;
  }

  /** Adds an entry to the last row. */
  add(column: number, value: number): void {
    if (this.length === this.values.length) this.grow();
    this.indices[this.length] = column;
    this.values[this.length] = value;
    this.starts[this.starts.length - 1] = ++this.length;
  }

  private grow(): void {
    const { indices, values } = this;
    this.indices = new Int32Array(2 * this.length);
    this.values = new Float64Array(2 * this.length);
    this.indices.set(indices);
    this.values.set(values);
  }
}

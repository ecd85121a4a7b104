/** The loop of `advance` in src/sparse-step.ts, with no checks of bounds. Arrays are byte addresses. */
export function advance(
  firsts: usize,
  sources: usize,
  chances: usize,
  stays: usize,
  exit: usize,
  x: usize,
  y: usize,
  from: usize,
  to: usize,
  floor: f64,
  totals: usize,
): void {
  let mass: f64 = 0;
  let leaving: f64 = 0;
  let k = <usize>load<u32>(firsts + from * 4);
  for (let i = from; i < to; i++) {
    let p = load<f64>(x + i * 8) * load<f64>(stays + i * 8);
    for (const end = <usize>load<u32>(firsts + i * 4, 4); k < end; k++)
      p += load<f64>(x + <usize>load<u32>(sources + k * 4) * 8) * load<f64>(chances + k * 8);
    store<f64>(y + i * 8, p > floor ? p : 0);
    mass += p;
    leaving += p * load<f64>(exit + i * 8);
  }
  store<f64>(totals, mass);
  store<f64>(totals, leaving, 8);
}

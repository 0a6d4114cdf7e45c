import { keyOfReading, readingsIn } from '../../rules/as-stated.js';
import type { Frame } from '../../rules/evaluator.js';
import { type Arg, type Call, isVariable } from '../../rules/rule.js';
import type { Query } from './query.js';

/** Where a join keeps its values: the variables by index, then the constants, and then the readings. */
export class Registers {
  readonly frame: Frame;
  private readonly constants = new Map<Arg, number>();
  private readonly readings = new Map<string, number>();

  constructor({ patterns, conditions, conclusions, variableCount }: Query) {
    let count = variableCount;
    for (const arg of [...patterns, ...conclusions].flatMap(({ args }) => args))
      if (!isVariable(arg) && !this.constants.has(arg)) this.constants.set(arg, count++);
    for (const reading of conditions.flatMap(({ expression }) => readingsIn(expression)))
      if (!this.readings.has(keyOfReading(reading))) this.readings.set(keyOfReading(reading), count++);
    this.frame = new Int32Array(count);
    for (const [constant, register] of this.constants) this.frame[register] = constant;
  }

  of(arg: Arg): number {
    return isVariable(arg) ? ~arg : this.constants.get(arg)!;
  }

  ofReading(reading: Call): number {
    return this.readings.get(keyOfReading(reading))!;
  }
}

/** Copies the registers into `tuple`, and returns it. */
export function load(tuple: Int32Array, registers: readonly number[], frame: Frame): Int32Array {
  for (let part = 0; part < tuple.length; part++) tuple[part] = frame[registers[part]!]!;
  return tuple;
}

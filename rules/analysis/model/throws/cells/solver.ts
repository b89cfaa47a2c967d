import { memoize } from "../../syntax/memoize.ts";
import { UNKNOWN, type Escape, type Flow, type KnownError } from "./escapes.ts";

interface Cell {
  readonly build: () => Flow;
  readonly onFirstRest?: () => void;
  readonly readers: Set<Cell>;
  readonly keys: Set<string>;
  escapes: Escape[];
  flow?: Flow;
  parameterUses: number;
  dirty: boolean;
  active: boolean;
  rested: boolean;
}

// Recursion through handlers could otherwise combine their filters without end.
const MAX_PARAMETER_USES = 64;
// An error that arises in more ways than this is taken to arise for any arguments.
const MAX_WAYS = 6;

/**
 * Finds the least solution of flows that read each other, cycles included. It keeps its own stack, so the depth of a
 * call chain costs no JavaScript stack. A cell only grows, and is evaluated again only when one that it read has grown.
 */
export class Solver {
  readonly #stack: Cell[] = [];
  readonly #decisions: (() => void)[] = [];
  #reader: Cell | undefined;
  #ids = 0;
  readonly #idOf = memoize<object, number>(() => this.newId());

  newId(): number {
    return this.#ids++;
  }

  /** A flow that is built when first read, and that may depend on itself. Read from outside, it is solved first. */
  cell(build: () => Flow): Flow {
    const cell = newCell(build);
    return () => this.#read(cell);
  }

  /**
   * A flow that is decided once, when `input` has stopped growing. Callees are decided before their callers. Where
   * `feedsBack()`, the input depends on the decision, and so may yet grow.
   */
  afterSolving(input: Flow, decide: (feedsBack: () => boolean) => readonly Escape[]): Flow {
    let due = false;
    let decision: readonly Escape[] | undefined;
    const flow: Flow = () => {
      input();
      return due ? (decision ??= decide(() => readsItself(cell))) : [];
    };
    const release = (): void => {
      due = true;
      this.#wake(cell);
    };
    const cell = newCell(
      () => flow,
      () => this.#decisions.push(release),
    );
    return () => this.#read(cell);
  }

  #read(cell: Cell): readonly Escape[] {
    if (!cell.flow) this.#stack.push(cell);
    if (this.#reader) cell.readers.add(this.#reader);
    else this.#solve();
    return cell.escapes;
  }

  #solve(): void {
    this.#drain();
    for (const release of this.#decisions) {
      release();
      this.#drain();
    }
    this.#decisions.length = 0;
  }

  #drain(): void {
    for (let cell = this.#stack.at(-1); cell; cell = this.#stack.at(-1)) {
      if (cell.dirty) {
        // It stays on the stack, under the cells that it finds that it needs.
        this.#evaluate(cell);
        continue;
      }
      this.#stack.pop();
      cell.active = false;
      if (!cell.rested) cell.onFirstRest?.();
      cell.rested = true;
    }
  }

  #evaluate(cell: Cell): void {
    const before = cell.keys.size;
    cell.dirty = false;
    cell.active = true;
    this.#reader = cell;
    try {
      for (const escape of (cell.flow ??= cell.build())()) this.#add(cell, escape);
    } finally {
      this.#reader = undefined;
    }
    if (cell.keys.size > before) for (const reader of cell.readers) this.#wake(reader);
  }

  #wake(cell: Cell): void {
    if (!cell.active) this.#stack.push(cell);
    cell.dirty = cell.active = true;
  }

  #add(cell: Cell, escape: Escape): void {
    const key = this.#keyOf(escape);
    if (cell.keys.has(key)) return;
    if (escape.kind === "error") return this.#addError(cell, escape, key);
    if (escape.kind === "parameter" && ++cell.parameterUses > MAX_PARAMETER_USES) return this.#add(cell, UNKNOWN);
    cell.keys.add(key);
    cell.escapes.push(escape);
  }

  /** An error that needs nothing of the arguments takes the place of those of its class that do. */
  #addError(cell: Cell, error: KnownError, keyOfClass: string): void {
    const needs = error.needs.map(this.#idOf).sort();
    const key = [keyOfClass, ...needs].join(" ");
    if (cell.keys.has(key)) return;
    const isAlike = (other: Escape): boolean =>
      other.kind === "error" &&
      other.type === error.type &&
      other.exact === error.exact &&
      other.isShared === error.isShared;
    const ways = cell.escapes.filter(isAlike).length;
    if (needs.length > 0 && ways === MAX_WAYS) return this.#addError(cell, { ...error, needs: [] }, keyOfClass);
    if (needs.length === 0 && ways > 0) cell.escapes = cell.escapes.filter((other) => !isAlike(other));
    cell.keys.add(key);
    cell.escapes.push(error);
  }

  #keyOf(escape: Escape): string {
    if (escape.kind === "unknown") return `unknown ${escape.builtIn}`;
    if (escape.kind === "error") return `${this.#idOf(escape.type)} ${escape.exact} ${escape.isShared}`;
    const filters = escape.filters.map(({ id }) => id).sort();
    return `${this.#idOf(escape.parameter)} ${escape.use} ${filters.join()}`;
  }
}

/** A way through another decision does not count, so that adding decisions cannot change the answer. */
function readsItself(cell: Cell): boolean {
  const reached = new Set(cell.readers);
  for (const { readers, onFirstRest } of reached) if (!onFirstRest) for (const reader of readers) reached.add(reader);
  return reached.has(cell);
}

function newCell(build: () => Flow, onFirstRest?: () => void): Cell {
  const state = { parameterUses: 0, dirty: true, active: false, rested: false };
  return { build, onFirstRest, readers: new Set(), keys: new Set(), escapes: [], ...state };
}

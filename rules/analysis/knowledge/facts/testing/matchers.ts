// What an assertion says, by the names along its chain, as in `expect.not.toBe`.
// The matchers' names were looked up in Jest's expect 30.5, chai 6.3 and Node 20's assert.

/** What follows `expect(…)` in an assertion. */
export const FOLLOWS_EXPECT = /^(to|not$|poll$|withContext$|resolves$|rejects$|fail$|unreachable$)/;

export const EXPECTS_NOTHING =
  /(?<!not\.(be\.)?)\b(toBeUndefined|toBeNull|toBeFalsy|undefined|null|isUndefined|isNull|notOk|notExists)$|not\.(to\.)?(exist|toBeDefined)$/;

export const EXPECTS_NO_ERROR = /\bifErr(or)?$|^t\.error$/;
export const EXPECTS_SOMETHING =
  /^(t\.)?assert(\.ok)?$|(?<!not\.)\b(toBeDefined|toBeTruthy|exist)$|not\.toBe(Null|Undefined)$/;
export const EXPECTS_INSTANCE = /(?<!not\.)\b(toBeI|i)nstance[oO]f$/;
export const EXPECTS_THROW = /\b(toThrow\w*|throws?|rejects|rejected(With)?)\b/;
export const FAILS_OUTRIGHT = /\b(fail|unreachable)$/;

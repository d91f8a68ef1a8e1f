import { expect, test } from 'vitest';
import { parseDiagnostics } from '../../../src/ghc/messages/diagnostics';
import { parseInfo } from '../../../src/ghc/messages/info';
import { text } from '../../support/files';

test('diagnostics are read with or without codes, spans and places', () => {
  const output = text(`
    C:\\src\\M.hs:7:1-4: warning: [-Wmissing-signatures] Top-level binding with no type signature: x :: ()

    a b.hs:(3,1)-(4,9): warning: [GHC-83865] [-Wdeferred-type-errors]
        • Couldn't match
          more
    from a splice
    <no location info>: error: [GHC-35235] gone
  `);
  expect(parseDiagnostics(output)).toEqual({
    diagnostics: [
      {
        severity: 'warning',
        place: { file: 'C:\\src\\M.hs', line: 7, column: 1 },
        flag: 'missing-signatures',
        deferred: false,
        message: 'Top-level binding with no type signature: x :: ()',
        content: { kind: 'missing-signature', name: 'x', type: '()', isPattern: false },
      },
      {
        severity: 'error',
        place: { file: 'a b.hs', line: 3, column: 1 },
        flag: 'deferred-type-errors',
        deferred: true,
        message: "• Couldn't match\n  more",
        content: { kind: 'other' },
      },
      { severity: 'error', deferred: false, message: 'gone', content: { kind: 'other' } },
    ],
    stray: ['from a splice'],
  });
});

test('a description with @-binders, as from GHC 9.14, still gives the home of a type', () => {
  const reply =
    'type A.B.T :: forall k. k -> *\ndata A.B.T @k a = A.B.MkT\n  \t-- Defined in ‘pkg-1.0:A.B’\ninstance Eq (A.B.T a)\n';
  expect(parseInfo(reply, 'T')).toContainEqual({ home: 'A.B', equation: 'A.B.T @k a' });
  expect(parseInfo(reply, 'MkT')).toEqual([{ home: 'A.B', parent: 'T' }]);
});

test('a comparison that GHC has expanded is put back, and any other elided error stays', () => {
  const typeIn = (type: string) => {
    const line = `M.hs:1:1: warning: [-Wmissing-signatures] Top-level binding with no type signature: x :: ${type}`;
    return parseDiagnostics(line).diagnostics[0]?.content;
  };
  const expanded = (outcomes: string) =>
    `T.Assert (OrdCond (CmpNat 1 (n + 2)) ${outcomes}) (TypeError ...) => P n`;
  expect(typeIn(expanded("'True 'True 'False"))).toMatchObject({
    type: '(1 Data.Type.Ord.<= (n + 2)) => P n',
  });
  expect(typeIn(expanded("'False 'False 'True"))).toMatchObject({
    type: '(1 Data.Type.Ord.> (n + 2)) => P n',
  });
  expect(typeIn('If b () (TypeError ...) => P b')).toMatchObject({ type: 'If b () (TypeError ...) => P b' });
});

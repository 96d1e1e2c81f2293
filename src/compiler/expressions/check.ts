import type { ExpectedExpression, Reads } from '../check/contracts.ts';
import type { Diagnostics } from '../diagnostics/diagnostics.ts';
import { Batch } from './types/batch.ts';
import { Judge } from './types/judge.ts';
import { inReadingOrder } from './types/order.ts';
import { PlainTypes } from './types/plain.ts';
import { typeRealExpressions } from './types/real.ts';
import { applyRules } from './types/rules.ts';
import { checkSite } from './types/sites.ts';

/** Sets `type` on every node, and reports what does not fit. TypeScript is loaded only for real expressions. */
export function checkTypes(sites: ExpectedExpression[], reads: Reads, diagnostics: Diagnostics): void {
  const plain = new PlainTypes(reads);
  const batch = new Batch(plain);
  const judge = new Judge(reads, diagnostics);
  for (const expr of inReadingOrder(
    sites.map((site) => site.expr),
    reads,
  )) {
    if (!plain.add(expr)) batch.add(expr);
  }
  if (batch.units.size > 0) typeRealExpressions(batch, judge);
  for (const site of sites) {
    applyRules(site.expr, judge.within(site.expr));
    checkSite(site, judge.within(site.expr));
  }
}

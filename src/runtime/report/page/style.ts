/** Every Node bundle carries this as it stands. */
export const STYLE = `
:root { color-scheme: light dark; --paper: #fff; --ink: #1f2328; --dim: #59636e; --red: #c41e2a; --green: #17702f; --amber: #855700; --blue: #0a5cc4 }
@media screen and (prefers-color-scheme: dark) {
:root { --paper: #14171c; --ink: #e3e7ec; --dim: #9aa4b0; --red: #ff8078; --green: #5ccb74; --amber: #e0b04a; --blue: #74b1ff }
}
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.5 system-ui, sans-serif; background: var(--paper); color: var(--ink); overflow-wrap: anywhere }
h2 { margin: 2rem 0 0; font-size: 1.2rem; break-after: avoid }
dl, nav { display: flex; flex-wrap: wrap; gap: .5rem 2.5rem }
dd, p, ul { margin: 0 }
p, li { white-space: pre-wrap }
a, summary { color: var(--blue); cursor: pointer }
dt, small, aside { color: var(--dim); font-size: .85rem }
aside { float: right; margin-left: 1rem }
article { margin-top: .6rem; padding-top: .6rem; border-top: 1px solid #8884 }
article article { padding: 0 0 0 1rem; border: 0; border-left: 2px solid #8884 }
article div { margin-top: .3rem }
i, pre, .badge { border-radius: 4px; background: #8882 }
i, .badge { padding: .1em .5em; font-size: .85em; font-style: normal }
i { display: inline-block; margin: 1px 0; padding-block: 0 }
pre { max-height: 16rem; overflow: auto; margin: .3rem 0; padding: .4rem .7rem; font: 13px/1.4 ui-monospace, monospace; white-space: pre-wrap }
.command { background: none; color: var(--dim); padding: 0 }
.command::before { content: "› " }
.stderr::before { content: "stderr"; float: right; color: var(--amber) }
ins, del { text-decoration: none }
[data-status] { color: var(--amber) }
ins, [data-status=ok], [data-status=done] { color: var(--green) }
del, [data-status=failed], [data-status=unreachable], [data-status=refused] { color: var(--red) }
[data-status*=change] { color: var(--blue) }
[data-status=skipped], [data-status=planned], [data-status=untouched] { color: var(--dim) }
@media print {
nav, summary { display: none }
pre { max-height: none }
::details-content { content-visibility: visible }
}
`;

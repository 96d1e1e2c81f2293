import type { VNode } from 'preact';
import type { ApiFault, VariableGroup } from '../../api.ts';
import { Fault } from '../parts/fault.tsx';

export function Variables({ groups, fault }: { groups?: VariableGroup[]; fault?: ApiFault }): VNode {
  if (fault) return <Fault fault={fault} />;
  if (!groups) return <p class="empty">Working out the values…</p>;
  if (groups.length === 0) return <p class="empty">This scenario has no variables.</p>;
  return (
    <table class="variables">
      <thead>
        <tr>
          <th>Name</th>
          <th>Value</th>
          <th>Origin</th>
        </tr>
      </thead>
      {groups.map(({ title, variables }) => (
        <tbody key={title}>
          <tr>
            <th colSpan={3} scope="rowgroup">
              <h2>{title}</h2>
            </th>
          </tr>
          {variables.map(({ name, value, note, template, origin }) => (
            <tr key={name}>
              <th scope="row" class="code">
                {name}
              </th>
              <td>
                {value && <span class="code">{value}</span>}
                {(note || value === '') && <span class="badge">{note ?? 'empty'}</span>}
                {template && <div class="code dim">{template}</div>}
              </td>
              <td class="dim">{origin}</td>
            </tr>
          ))}
        </tbody>
      ))}
    </table>
  );
}

import { render } from 'preact';
import { App } from './app.tsx';
import { call } from './client.ts';
import { Fault } from './parts/fault.tsx';

call('start', {}).then(
  (start) => render(<App start={start} />, document.body),
  (fault) => render(<Fault fault={fault} />, document.body),
);

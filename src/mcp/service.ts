import type { RequestHandlerExtra } from '@modelcontextprotocol/sdk/shared/protocol.js';
import type {
  CallToolRequest,
  CallToolResult,
  ServerNotification,
  ServerRequest,
} from '@modelcontextprotocol/sdk/types.js';
import { packageVersion } from '../compiler/package.ts';
import type { Program } from '../program/index.ts';
import type { Interruption } from '../runtime/cli/interruption.ts';
import { RunError } from '../values/errors.ts';
import type { Table } from '../values/value.ts';
import { callOf, type ToolCall } from './arguments.ts';
import { refusal, runCall } from './call.ts';
import { ProgressReporter } from './progress.ts';
import { CallToolRequestSchema, ErrorCode, ListToolsRequestSchema, McpError, Server } from './sdk.ts';
import type { ScenarioTool } from './tools.ts';

type Extra = RequestHandlerExtra<ServerRequest, ServerNotification>;

/** A scenario's tools, for any number of clients. */
export class Service {
  readonly #running = new Set<Promise<unknown>>();

  constructor(
    private readonly program: Program,
    readonly tools: ScenarioTool[],
    private readonly interruption: Interruption,
  ) {}

  /** The SDK takes one server for each client. */
  newServer(): Server {
    const { name: title, description: instructions } = this.program;
    const server = new Server(
      { name: 'scc', title, version: packageVersion() },
      { capabilities: { tools: {} }, instructions },
    );
    server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: this.tools.map(({ listing }) => listing) }));
    server.setRequestHandler(CallToolRequestSchema, ({ params }, extra) => {
      const call = this.#call(params, extra);
      this.#running.add(call);
      return call.finally(() => this.#running.delete(call));
    });
    return server;
  }

  /** Resolves when no call runs, its cleanup included, and the SDK has had its turn to send the answers. */
  async idle(): Promise<void> {
    do {
      await Promise.allSettled(this.#running);
      await new Promise(setImmediate);
    } while (this.#running.size > 0);
  }

  async #call(
    { name, arguments: written = {}, _meta }: CallToolRequest['params'],
    extra: Extra,
  ): Promise<CallToolResult> {
    const tool = this.tools.find(({ listing }) => listing.name === name);
    if (!tool) throw new McpError(ErrorCode.InvalidParams, `there is no tool named ${name}`);
    let call: ToolCall;
    try {
      call = callOf(tool, written as Table);
    } catch (error) {
      if (error instanceof RunError) return refusal([error]);
      throw error;
    }
    const progressToken = _meta?.progressToken;
    const progress = new ProgressReporter((progress, message) => {
      if (progressToken === undefined) return;
      // A client that has gone away must not stop a run halfway.
      extra
        .sendNotification({ method: 'notifications/progress', params: { progressToken, progress, message } })
        .catch(() => {});
    });
    const { stop, abandon } = this.interruption;
    const signal = AbortSignal.any([extra.signal, stop.signal]);
    return runCall(call.program, {
      ...call.options,
      signal,
      abandon: abandon.signal,
      listener: (event) => progress.show(event),
    });
  }
}

import { setTimeout as sleep } from "node:timers/promises";
import { JupyterHandlerImpl, ZmqServer } from "tslab/dist/jupyter";
import type { Router, Socket } from "zeromq";
import type { CellRunner, Publish } from "./cell-runner";

type Message = Parameters<ZmqServer["handleExecute"]>[1];

/** tslab's server, mended where it loses output or departs from the Jupyter protocol. */
export class KernelServer extends ZmqServer {
  private count = 0;
  private queue: Promise<void> = Promise.resolve();
  private skipping = false;
  private lastAsker!: Router;

  constructor(
    private readonly runner: CellRunner,
    connectionFile: string,
  ) {
    super(new JupyterHandlerImpl(runner.executor, false), connectionFile);
    // Assigned, since tslab declares this method private.
    Object.assign(this, { bindSocket: this.bindWithoutLimits });
  }

  /** With zeromq's defaults a burst of some 500 messages fails with EBUSY, and tslab drops the rest unannounced. */
  private bindWithoutLimits(socket: Socket, port: number | "*"): Promise<void> {
    Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0 });
    const { transport, ip } = this.connInfo;
    return socket.bind(transport === "ipc" ? `ipc://${ip}-${port}` : `${transport}://${ip}:${port}`);
  }

  private send(socket: Socket, request: Message, type: string, content: object): void {
    const message = request.createReply();
    message.header.msg_type = type;
    message.content = content;
    message.signAndSend(this.connInfo.key, socket);
  }

  override handleShellMessage(socket: Router, ...frames: Buffer[]): Promise<void> {
    this.lastAsker = socket;
    // tslab would print a warning into the last cell for each request that it does not know, such as for history.
    const { warn } = console;
    console.warn = () => {};
    const handled = super.handleShellMessage(socket, ...frames);
    console.warn = warn;
    // Left unhandled, a fault in completion would be taken for a failure of the running cell.
    return handled.catch((error) => console.error(`The kernel could not answer a request: ${error}`));
  }

  /** The one place where tslab shows a request that it does not know. Windows interrupts by such a request. */
  override publishStatus(status: string, request: Message): void {
    super.publishStatus(status, request);
    if (status !== "busy" || request.header.msg_type !== "interrupt_request") return;
    this.runner.interrupt();
    this.send(this.lastAsker, request, "interrupt_reply", { status: "ok" });
  }

  override handleKernelInfo(socket: Router, request: Message): void {
    const info = this.handler.handleKernel();
    const language_info = { name: "typescript", version: "5.0", mimetype: "text/typescript", file_extension: ".ts" };
    this.send(socket, request, "kernel_info_reply", { ...info, status: "ok", language_info, help_links: [] });
  }

  /** JupyterLab shows a match's doc comment only if the reply describes each match. */
  override handleComplete(socket: Router, request: Message): void {
    const { code, cursor_pos } = request.content as { code: string; cursor_pos: number };
    const { start, end, candidates, original } = this.runner.executor.complete(code, cursor_pos);
    const kinds = new Map(original?.entries.map(({ name, kind }) => [name, kind]));
    const described = candidates.map((text) => ({ start, end, text, type: kinds.get(text) }));
    const reply = { status: "ok", matches: candidates, cursor_start: start, cursor_end: end };
    this.send(socket, request, "complete_reply", { ...reply, metadata: { _jupyter_types_experimental: described } });
  }

  override handleCommInfoRequest(socket: Router, request: Message): void {
    this.send(socket, request, "comm_info_reply", { status: "ok", comms: {} });
  }

  override handleExecute(socket: Router, request: Message): Promise<void> {
    const execute = async () => this.send(socket, request, "execute_reply", await this.execute(request));
    this.queue = this.queue.then(execute);
    return this.queue;
  }

  private async execute(request: Message): Promise<object> {
    if (this.skipping) return { status: "aborted" };
    const { code, silent, stop_on_error } = request.content as { code: string; silent?: true; stop_on_error?: boolean };
    const execution_count = silent ? this.count : ++this.count;
    const publish: Publish = (type, content) => this.send(this.iopub, request, type, content);
    publish("execute_input", { code, execution_count });
    const failure = await this.runner.run(code, publish);
    if (!failure) return { status: "ok", execution_count, user_expressions: {}, payload: [] };
    publish("error", failure);
    if (stop_on_error !== false) {
      // The rest of a "run all" is skipped, including requests that have yet to be read from the socket.
      await sleep(50);
      this.skipping = true;
      this.queue = this.queue.then(() => {
        this.skipping = false;
      });
    }
    return { status: "error", execution_count, ...failure };
  }

  /** Exits even if a cell has left a timer or a worker running. */
  override close(): void {
    setTimeout(() => process.exit(0), 50);
  }
}

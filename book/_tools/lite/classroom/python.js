// Says what Python in a browser cannot do, and why it has not started.

const SLOW = 45_000; // milliseconds
const reload = { Reload: () => location.reload() };
const ADVICE = "Check the network, and reload. Your work is saved.";
const downloads = new BroadcastChannel("npfd-lite-downloads");
const nameOf = (address) => address.split("/").pop();

// The kernel tells only its log, so listen to its worker. Its first reply ends its start.
export function watchPythonStart() {
  window.Worker = class extends Worker {
    #listening = new AbortController();

    constructor(script, options) {
      super(script, options);
      if (!String(script).includes("/pyodide-kernel-extension/")) return;
      const { signal } = this.#listening;
      const fail = (why) =>
        npfdTop.notify("python", `Python could not start: ${why}. ${ADVICE}`, reload);

      const slow = setTimeout(() => {
        const text = "Python is still loading, which can take minutes the first time.";
        npfdTop.notify("python", `${text} If it has stopped: ${ADVICE}`, reload);
      }, SLOW);
      signal.onabort = () => clearTimeout(slow);
      this.addEventListener("error", () => fail("its script did not arrive"), { signal });
      downloads.addEventListener("message", ({ data }) => fail(`${nameOf(data)} did not arrive`), {
        signal,
      });
      const onReply = ({ data }) => {
        if (!data.id) return; // a line for the log
        if (data.name === "throw") fail("a part of it did not arrive");
        else npfdTop.withdraw("python");
        this.#listening.abort();
      };
      this.addEventListener("message", onReply, { signal });
    }

    terminate() {
      this.#listening.abort();
      super.terminate();
    }
  };
}

export function explainKernel(app, sessionContext) {
  const restart = {
    "Restart Python"() {
      npfdTop.withdraw("kernel");
      sessionContext.restartKernel();
    },
  };
  app.commands.commandExecuted.connect((_, { id }) => {
    if (!/interrupt/.test(id)) return;
    const text = "In a browser, a cell that is running cannot be interrupted. A restart stops it.";
    npfdTop.notify("kernel", `${text} Your text is kept; then run the cells again.`, restart);
  });
  sessionContext.iopubMessage.connect((_, { header, content }) => {
    if (header.msg_type !== "error" || !JSON.stringify(content).includes("PiplitePyPIDisabled"))
      return;
    const text = "In the browser, packages cannot be installed from PyPI.";
    npfdTop.notify(
      "pip",
      `${text} For an Excel file, npfd_lite.read_table needs no other package.`,
    );
  });
  downloads.addEventListener("message", ({ data }) => {
    if (sessionContext.session?.kernel?.status !== "busy") return;
    const text = `${nameOf(data)} did not arrive. Check the network, restart, and run the cells again.`;
    npfdTop.notify("kernel", text, restart);
  });
}

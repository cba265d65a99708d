// Loaded before the page is drawn, so that a dark theme never flashes white.
(() => {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  root.dataset.theme = localStorage.getItem("theme") ?? (system.matches ? "dark" : "light");

  let pendingAddress;

  window.shell = {
    isDark: () => root.dataset.theme === "dark",

    setDark(dark) {
      root.dataset.theme = dark ? "dark" : "light";
      localStorage.setItem("theme", root.dataset.theme);
      dispatchEvent(new Event("themechange"));
    },

    colour: name => getComputedStyle(root).getPropertyValue(`--${name}`).trim(),

    // Unlike Blazor's navigation, this does not make the server render the page again. Safari limits how often it may be called.
    setAddress(url) {
      clearTimeout(pendingAddress);
      pendingAddress = setTimeout(() => shell.setAddressAtOnce(url), 300);
    },

    setAddressAtOnce(url) {
      clearTimeout(pendingAddress);
      if (new URL(url).pathname === location.pathname) history.replaceState(history.state, "", url);
    },

    // It waits a moment, since the drawing that holds the refusal may be right behind this call.
    showRefusal: () => setTimeout(() => {
      const refused = ["[aria-invalid=true]", ".start .problems", ".problems"].map(kind => document.querySelector(kind)).find(Boolean);
      refused?.closest("details")?.setAttribute("open", "");
      refused?.scrollIntoView({ block: "center" });
      refused?.focus({ preventScroll: true });
    }, 100),

    async download(name, stream) {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(new Blob([await stream.arrayBuffer()]));
      link.download = name;
      link.click();
      URL.revokeObjectURL(link.href);
    },
  };

  document.addEventListener("click", event => event.target.closest("[data-reload]") && location.reload());

  // Leaving a field checks it, and a line that then comes or goes would move the button away from under a press that has begun.
  document.addEventListener("pointerdown", event => {
    const pressed = event.target.closest("button, summary, .checks label");
    if (pressed && document.activeElement?.matches("input:not([type=checkbox], [type=range]), textarea")) {
      pressed.setPointerCapture(event.pointerId);
    }
  });

  // A restarted server has forgotten this page, but every view can be rebuilt from its address.
  document.addEventListener("components-reconnect-state-changed", event => {
    if (event.detail.state === "rejected") location.reload();
  }, true);
})();

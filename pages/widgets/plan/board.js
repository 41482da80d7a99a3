// Shows the board, and passes taps on. A tap is sent again until the server has answered it, so none is lost
// to a quick second tap, a gap in the network or a reload; the store takes each only once, by its id.
// While the server does not answer, the board goes on by itself, with the cards that it was given ahead.

const RESEND_MS = 2500;
const DOUBLE_TAP_MS = 600;
const RESTING = ".main, .many, .once"; // these rest after a tap on any of them, or a bounce would hit the next bar
const UNSAVED = "binsight-unsaved-";
// The taps that change the store, and as what each is sent after a reload.
const STORED = { "go on": "tick", tick: "tick", untick: "untick", mark: "mark", unmark: "unmark" };
const NOT_SAVED = "Not saved yet: Binsight does not answer. Go on: this tablet keeps the ticks, and sends them later.";
const SIGNED_OUT = "You are signed out. This tablet keeps its ticks, and saves them once you have signed in.";
const NO_MORE_CARDS = "The next bar needs the network. The list below can still be ticked.";

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".board-root");
  const board = (root.board ??= start(root, parentElement.querySelector(".board-alarm")));
  board.update(data, taps => setTriggerValue("taps", taps));
}

// Changes the server's last board to what it will be once these actions have reached it.
function showWaitingTaps(root, ahead, actions) {
  const box = bar => root.querySelector(`input[data-do$=" ${bar}]"]`);
  const [card, meter] = [root.querySelector(".card"), root.querySelector("progress")];
  const isCut = new Map(); // by bar, the latest last
  let from = 0, count = meter.value;
  for (const [name, ...numbers] of actions) {
    if (name === "show") from = numbers[0] ?? 0;
    if (!["tick", "untick"].includes(STORED[name])) continue;
    for (const bar of name === "go on" ? numbers.slice(0, 1) : numbers) {
      const wanted = name !== "untick", was = isCut.get(bar) ?? box(bar)?.checked ?? !wanted;
      count += wanted - was;
      isCut.delete(bar);
      isCut.set(bar, wanted);
    }
  }
  for (const [bar, wanted] of isCut) if (box(bar)) box(bar).checked = wanted;
  [meter.value, root.querySelector("output").textContent] = [count, count];
  if (!card || (!isCut.size && !from)) return;

  const isOpen = each => !(isCut.get(each.bar) ?? each.is_cut);
  const next = ahead.find(each => isOpen(each) && each.bar >= from) ?? ahead.find(isOpen);
  card.outerHTML = next?.card ?? `<section class="card"><h2>${NO_MORE_CARDS}</h2></section>`;
  const last = [...isCut.keys()].filter(bar => isCut.get(bar)).pop();
  const line = ahead.find(each => each.bar === last)?.last ?? '<div class="last"></div>';
  if (isCut.size) root.querySelector(".last").outerHTML = line;
}

function start(root, alarm) {
  const app = root.closest("[data-testid=stApp]"), page = root.closest("[data-testid=stMain]");
  let data, send, shown, waiting = [], lastNumber = 0, lastTap = 0, showsCard = false, isSignedOut = false, oldTicks;
  const tab = Math.random().toString(36).slice(2);
  const placeKey = () => `binsight-place-${data.family}`;
  const flush = () => send({ tab, taps: waiting });
  const unsavedKey = `${UNSAVED}${tab}`;
  const isConnected = () => app.dataset.testConnectionState === "CONNECTED";
  const hasWaited = time => waiting.length > 0 && Date.now() - waiting[0].time > time;

  function tap(action, plan = data.plan, id = `${tab}-${lastNumber + 1}`) {
    waiting.push({ number: ++lastNumber, id, plan, action, time: Date.now() });
    keepUnsaved();
    flush();
  }

  function keepUnsaved() {
    const unsaved = waiting.filter(each => each.action[0] in STORED);
    if (unsaved.length) localStorage.setItem(unsavedKey, JSON.stringify(unsaved));
    else localStorage.removeItem(unsavedKey);
  }

  // What a page left unsaved when it was reloaded or closed. Each tap keeps its id, as it may have arrived.
  function takeOverUnsaved() {
    const keys = Object.keys(localStorage).filter(key => key.startsWith(UNSAVED) && key !== unsavedKey);
    const left = keys.flatMap(key => JSON.parse(localStorage.getItem(key))).sort((a, b) => a.time - b.time);
    for (const { id, plan, action: [name, ...numbers] } of left) {
      tap([STORED[name], ...(name === "go on" ? numbers.slice(0, 1) : numbers)], plan, id);
    }
    keys.forEach(key => localStorage.removeItem(key));
  }

  root.addEventListener("click", ({ target }) => {
    const control = target.closest("[data-do]");
    if (!control) return;
    const action = JSON.parse(control.dataset.do);
    if (control.matches("input")) action[0] = control.checked ? "tick" : "untick";
    if (control.matches(RESTING)) lastTap = Date.now();
    showsCard = ["show", "material"].includes(action[0]);
    shown = undefined; // a refused tick must be drawn as it is
    tap(action);
    if (!isConnected() || hasWaited(RESEND_MS)) goOnAlone();
    else rest();
  });

  page.addEventListener("scroll", () => root.isConnected && sessionStorage.setItem(placeKey(), page.scrollTop));

  const timer = setInterval(async () => {
    if (!root.isConnected) return [clearInterval(timer), dialogs.disconnect()];
    if (hasWaited(RESEND_MS)) {
      flush();
      if (shown === undefined) goOnAlone();
    }
    if (isConnected() && !hasWaited(2 * RESEND_MS)) return;
    const answer = await fetch(location.pathname, { method: "HEAD", cache: "no-store" }).catch(() => null);
    if (answer) isSignedOut = answer.status === 401;
    if (isSignedOut || hasWaited(2 * RESEND_MS)) sayWhyNotSaved();
  }, RESEND_MS);

  // Streamlit's dialog about the connection would take the next tap. Once closed, it stays away until the line is back.
  const dialogs = new MutationObserver(() => {
    if (root.isConnected && !isConnected()) document.querySelector("[data-testid=stDialog] button")?.click();
  });
  dialogs.observe(document.body, { childList: true, subtree: true });

  alarm.addEventListener("click", () => say(""));

  function say(text) {
    [alarm.textContent, alarm.hidden] = [text, !text];
  }

  function sayWhyNotSaved() {
    say(isSignedOut ? SIGNED_OUT : NOT_SAVED);
    if (isSignedOut) alarm.append(Object.assign(document.createElement("a"), { href: location.href, text: "Sign in" }));
  }

  function rest() {
    const left = lastTap + DOUBLE_TAP_MS - Date.now();
    for (const button of root.querySelectorAll(RESTING)) button.disabled = left > 0;
    if (left > 0) setTimeout(rest, left);
  }

  function goOnAlone() {
    draw(() => showWaitingTaps(root, data.ahead, waiting.map(each => each.action)));
    shown = null; // neither the server's board, nor one that waits to be drawn
    if (!isConnected()) sayWhyNotSaved();
  }

  // The first release kept a tick for each pattern in the browser.
  function takeOverOldTicks() {
    const prefix = `binsight-done-${data.plan}-`;
    if (oldTicks === undefined) {
      oldTicks = Object.keys(localStorage).filter(key => key.startsWith(prefix));
      if (oldTicks.length) tap(["adopt", ...oldTicks.map(key => Number(key.slice(prefix.length)))]);
    } else if (!waiting.length) {
      if (!data.fault) oldTicks.forEach(key => localStorage.removeItem(key));
      oldTicks = [];
    }
  }

  // What is under the finger stays there, although the card above it changes its height.
  function draw(amend = () => {}) {
    const isFirst = !root.firstChild;
    const anchor = root.querySelector(".card")?.getBoundingClientRect().bottom < innerHeight / 2
      && [...root.querySelectorAll("[data-pattern]")].find(each => each.getBoundingClientRect().top > 0);
    const [pattern, top] = anchor ? [anchor.dataset.pattern, anchor.getBoundingClientRect().top] : [];
    const focused = root.contains(document.activeElement) && document.activeElement;
    root.innerHTML = shown = data.html;
    amend();
    const again = root.querySelector(`[data-pattern="${pattern}"]`);
    if (isFirst) requestAnimationFrame(() => page.scrollTo(0, sessionStorage.getItem(placeKey()) ?? 0));
    else if (showsCard) root.querySelector(".card")?.scrollIntoView({ block: "nearest" });
    else if (again) page.scrollBy(0, again.getBoundingClientRect().top - top);
    showsCard = false;

    rest();
    if (focused && focused.matches("input")) {
      root.querySelector(`input[aria-label="${focused.ariaLabel}"]`)?.focus({ preventScroll: true });
    }
  }

  return {
    update(newData, newSend) {
      if (data && data.plan !== newData.plan && newData.has_news) page.scrollTo(0, 0); // to the notice of the revision
      const isFirst = !data;
      [data, send, isSignedOut] = [newData, newSend, isSignedOut && !isConnected()];
      waiting = waiting.filter(each => each.number > (data.answered[tab] ?? 0));
      keepUnsaved();
      if (!root.firstChild || (!waiting.length && data.html !== shown)) draw();
      if (!waiting.length && !isSignedOut) say(data.fault);
      takeOverOldTicks();
      if (isFirst) takeOverUnsaved();
    },
  };
}

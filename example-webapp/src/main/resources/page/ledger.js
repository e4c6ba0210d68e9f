// Whatever comes from the server enters the page as text, never as markup.

const PAGE = 100;
const BURST = 1000;
const LANES = 5; // A browser keeps six connections to a server, and the sixth is left for watching the pool.
const UNREACHABLE = "The server cannot be reached.";

const byId = (id) => document.getElementById(id);
const isBusy = (form) => form.getAttribute("aria-busy") === "true";
const unconfirmedKeys = new Map(); // the Idempotency-Key of each body that has not had its 201 yet
let pagesShown = 1;
let peakOfBar = 0;
let peakOfBurst = 0;
let refreshing = Promise.resolve();

// Cents are BigInts from end to end, because a balance may be larger than a Number holds exactly.
const money = (cents) => `${cents / 100n}.${String(cents % 100n).padStart(2, "0")}`;

// Reads 1000, 1,000.00, 1.000,00, 1 000,5 and the like. Text with no meaning, or with two, throws an error.
function toCents(typed, least) {
  const text = typed.normalize("NFKC").trim().replace(/^\p{Sc}\s*|\s*\p{Sc}$/u, "");
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text)) {
    const digits = text.replace(/[.,]/, "");
    throw new Error(`${text} has two meanings. Type ${digits} if you mean thousands, or use at most two decimals.`);
  }
  const [, whole, point, fraction = ""] = text.match(/^(.*?)(?:([.,])(\d{0,2}))?$/s);
  const grouped = whole.match(/^[1-9]\d{0,2}(?=([., '’]))(?:(?:\1\d{3})*|(?:,\d\d)+)\1\d{3}$/);
  if (!/\d/.test(text) || !(grouped ? grouped[1] !== point : /^\d*$/.test(whole))) {
    throw new Error("Type an amount such as 12.50 or 1,000.00, with no sign and at most two decimals.");
  }
  const cents = BigInt(whole.replace(/\D/g, "") + fraction.padEnd(2, "0"));
  const most = 2n ** 63n - 1n;
  if (cents < least || cents > most) {
    throw new Error(`Type an amount of ${cents < least ? `at least ${money(least)}` : `at most ${money(most)}`}.`);
  }
  return cents;
}

// A request that hangs, a response that breaks off and a proxy's error page all count as an unreachable server.
async function api(path, { body, headers, seconds = 15 } = {}) {
  const post = body && { method: "POST", headers: { "Content-Type": "application/json", ...headers }, body };
  let response, json;
  try {
    response = await fetch(`api/${path}`, { cache: "no-store", signal: AbortSignal.timeout(seconds * 1000), ...post });
    json = JSON.parse(await response.text(), (key, value, context) =>
      key === "balance" || key === "amount" ? BigInt(context?.source ?? value) : value);
  } catch {
    throw new Error(UNREACHABLE);
  }
  if (!response.ok) {
    throw new Error(json?.detail ?? UNREACHABLE);
  }
  return { json, headers: response.headers };
}

// Leaves unchanged content alone, so that a refresh neither closes an open list nor drops selected text.
function replaceChildren(parent, children) {
  if (children.length !== parent.children.length || children.some((child, i) => !child.isEqualNode(parent.children[i]))) {
    parent.replaceChildren(...children);
  }
}

async function showAccounts() {
  const accounts = [];
  for (let page = 0; page < pagesShown && accounts.length === page * PAGE; page++) {
    accounts.push(...(await api(`accounts?after=${accounts.at(-1)?.id ?? 0}&limit=${PAGE}`)).json);
  }
  replaceChildren(byId("accounts"), accounts.map(({ id, name, balance }) => {
    const row = document.createElement("tr");
    [id, name, money(balance)].forEach((text) => (row.insertCell().textContent = text));
    return row;
  }));
  byId("empty").hidden = accounts.length > 0;
  byId("more").hidden = accounts.length < pagesShown * PAGE;
  byId("transfer").querySelectorAll("select").forEach((select, position) => {
    const chosen = select.value || accounts[position]?.id;
    replaceChildren(select, accounts.map(({ id, name }) => new Option(`${id} · ${name}`, id)));
    if (select.value !== String(chosen)) {
      select.value = chosen;
    }
  });
}

// Refreshes run one after the other, so an old list never replaces a newer list.
function refresh() {
  refreshing = refreshing.then(showAccounts).then(() => "", (error) => `Not up to date. ${error.message}`)
    .then((text) => (byId("stale").textContent = text));
  return refreshing;
}

async function watchAccounts() {
  if (!document.hidden && !isBusy(byId("burst"))) {
    await refresh();
  }
  setTimeout(watchAccounts, 2000);
}

async function showPool() {
  try {
    const pool = (await api("pool", { seconds: 5 })).json;
    for (const [figure, value] of Object.entries(pool)) {
      byId(figure).textContent = value;
    }
    peakOfBar = Math.max(peakOfBar, pool.active / pool.max);
    peakOfBurst = Math.max(peakOfBurst, pool.active);
    if (byId("offline").textContent) {
      byId("offline").textContent = "";
      for (const output of document.querySelectorAll("output")) {
        output.textContent = output.textContent.replace(UNREACHABLE, "The server is back, but had sent no response.");
      }
    }
  } catch (error) {
    byId("offline").textContent = error.message;
  }
}

async function watchPool() {
  await showPool();
  setTimeout(watchPool, isBusy(byId("burst")) ? 0 : 250);
}

function drawBar() {
  const history = byId("history");
  history.appendChild(document.createElement("div")).style.height = `${100 * peakOfBar}%`;
  peakOfBar = 0;
  if (history.children.length > 60) {
    history.firstChild.remove();
  }
}

function say(form, text, isError) {
  const output = form.querySelector("output");
  output.textContent = text;
  output.classList.toggle("error", isError);
}

// A busy form ignores a second submit. Disabling its button would drop the keyboard focus.
function onSubmit(form, action) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (isBusy(form)) {
      say(form, "Wait for the result, and then submit again.", false);
      return;
    }
    form.setAttribute("aria-busy", "true");
    say(form, "", false);
    try {
      say(form, await action(form.elements), false);
      await refresh();
    } catch (error) {
      say(form, error.message, true);
    }
    form.setAttribute("aria-busy", "false");
  });
}

// Empties the inputs at once, ready for the next entry. A failure puts the text back, unless the user has typed since.
async function post(path, request, inputs, { subject, ifNoResponse }) {
  const typed = inputs.map((input) => input.value);
  inputs.forEach((input) => (input.value = ""));
  try {
    return await api(path, request);
  } catch (error) {
    const message = error.message === UNREACHABLE ? `${UNREACHABLE} ${ifNoResponse}` : error.message;
    if (inputs.some((input) => input.value)) {
      throw new Error(`${subject}: ${message}`);
    }
    inputs.forEach((input, i) => (input.value = typed[i]));
    throw new Error(message);
  }
}

onSubmit(byId("open"), async ({ account, balance }) => {
  const body = `{"name":${JSON.stringify(account.value)},"balance":${toCents(balance.value, 0n)}}`;
  account.focus();
  const { json } = await post("accounts", { body }, [account, balance], {
    subject: `Opening ${account.value}`,
    ifNoResponse: "Look for the account in the list before you open it again.",
  });
  return `Opened account ${json.id}, ${json.name}.`;
});

onSubmit(byId("transfer"), async ({ from, to, amount }) => {
  const cents = toCents(amount.value, 1n);
  if (from.value === to.value) {
    throw new Error("Choose two different accounts.");
  }
  const transfer = `${money(cents)} from account ${from.value} to account ${to.value}`;
  const body = `{"from":${from.value},"to":${to.value},"amount":${cents}}`;
  // crypto.randomUUID() is missing from a page that comes over plain HTTP from another machine.
  const key = unconfirmedKeys.get(body) ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
  unconfirmedKeys.set(body, key);
  const { headers } = await post("transfers", { body, headers: { "Idempotency-Key": `"${key}"` } }, [amount], {
    subject: `Sending ${transfer}`,
    ifNoResponse: "Send the same transfer again. The money will move only once.",
  });
  unconfirmedKeys.delete(body);
  return headers.has("Idempotent-Replayed")
    ? `Your earlier attempt had already sent ${transfer}. Nothing was sent again.`
    : `Sent ${transfer}.`;
});

onSubmit(byId("burst"), async () => {
  let left = BURST;
  peakOfBurst = 0;
  const lane = async (_, index) => {
    await (index === 0 && refreshing); // A refresh that is still running occupies the first lane.
    while (left-- > 0) {
      await api("accounts");
    }
  };
  await Promise.all(Array.from({ length: LANES }, lane)).finally(() => (left = 0));
  return `All answered. Most connections seen borrowed at once: ${peakOfBurst}.`;
});

byId("more").addEventListener("click", () => {
  pagesShown++;
  refresh();
});

document.addEventListener("visibilitychange", () => document.hidden || refresh());

watchAccounts();
watchPool();
setInterval(drawBar, 250);

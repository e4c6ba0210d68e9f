// Whatever comes from the server enters the page as text, never as markup.

const PAGE = 100;
const BURST = 1000;
const LANES = 5; // A browser keeps six connections to a server; the sixth is left for watching the pool.

const byId = (id) => document.getElementById(id);
let pagesShown = 1;
let peakOfBar = 0;
let peakOfBurst = 0;

// Cents are BigInts from end to end: a balance may be larger than a Number holds exactly.
function toCents(text) {
  const [whole, fraction = ""] = text.trim().split(/[.,]/);
  return BigInt(whole + fraction.padEnd(2, "0"));
}

const money = (cents) => `${cents / 100n}.${String(cents % 100n).padStart(2, "0")}`;

async function api(path, body) {
  const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body };
  const response = await fetch(`api/${path}`, { cache: "no-store", ...post }).catch(() => {
    throw new Error("The server did not answer.");
  });
  const answer = JSON.parse(await response.text(), (key, value, context) =>
    key === "balance" || key === "amount" ? BigInt(context?.source ?? value) : value);
  if (!response.ok) {
    throw new Error(answer.detail);
  }
  return answer;
}

async function showAccounts() {
  const accounts = [];
  for (let page = 0; page < pagesShown && accounts.length === page * PAGE; page++) {
    accounts.push(...await api(`accounts?after=${accounts.at(-1)?.id ?? 0}&limit=${PAGE}`));
  }
  byId("accounts").replaceChildren();
  for (const { id, name, balance } of accounts) {
    const row = byId("accounts").insertRow();
    for (const text of [id, name, money(balance)]) {
      row.insertCell().textContent = text;
    }
  }
  byId("empty").hidden = accounts.length > 0;
  byId("more").hidden = accounts.length < pagesShown * PAGE;
  byId("transfer").querySelectorAll("select").forEach((select, position) => {
    const chosen = select.selectedIndex < 0 ? position : select.selectedIndex;
    select.replaceChildren(...accounts.map(({ id, name }) => new Option(`${id} · ${name}`, id)));
    select.selectedIndex = chosen;
  });
}

async function showPool() {
  try {
    const pool = await api("pool");
    for (const [figure, value] of Object.entries(pool)) {
      byId(figure).textContent = value;
    }
    peakOfBar = Math.max(peakOfBar, pool.active / pool.max);
    peakOfBurst = Math.max(peakOfBurst, pool.active);
    byId("offline").textContent = "";
  } catch (error) {
    byId("offline").textContent = error.message;
  }
}

async function watchPool() {
  await showPool();
  setTimeout(watchPool, byId("burst").getAttribute("aria-busy") === "true" ? 0 : 250);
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

// A failure to reload the list is told apart from a failure of the change, which must not be repeated by mistake.
async function refresh() {
  byId("stale").textContent = await showAccounts().then(() => "", (error) => `Not up to date. ${error.message}`);
}

// A busy form ignores a second submit. Disabling its button would drop the keyboard focus.
function onSubmit(form, action) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.getAttribute("aria-busy") === "true") {
      return;
    }
    form.setAttribute("aria-busy", "true");
    say(form, "", false);
    try {
      say(form, await action(form.elements), false);
    } catch (error) {
      say(form, error.message, true);
    }
    await refresh();
    form.setAttribute("aria-busy", "false");
  });
}

onSubmit(byId("open"), async ({ account, balance }) => {
  const opened = await api("accounts", `{"name":${JSON.stringify(account.value)},"balance":${toCents(balance.value)}}`);
  byId("open").reset();
  account.focus();
  return `Opened account ${opened.id}, ${opened.name}.`;
});

onSubmit(byId("transfer"), async ({ from, to, amount }) => {
  const sent = await api("transfers", `{"from":${from.value},"to":${to.value},"amount":${toCents(amount.value)}}`);
  amount.value = "";
  return `Sent ${money(sent.amount)} from account ${sent.from} to account ${sent.to}.`;
});

onSubmit(byId("burst"), async () => {
  let left = BURST;
  peakOfBurst = 0;
  const lane = async () => {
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

refresh();
watchPool();
setInterval(drawBar, 250);

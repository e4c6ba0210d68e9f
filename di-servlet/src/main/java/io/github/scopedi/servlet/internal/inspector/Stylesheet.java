package io.github.scopedi.servlet.internal.inspector;

/**
 * The look of the page. In a narrow window, each row of a table becomes a card whose cells carry their own headings.
 */
final class Stylesheet {
    private static final int COLOURS = 6;

    /**
     * A {@code bdi} element is clipped, because stacked combining marks would otherwise be drawn over the lines nearby.
     */
    static final String CSS = """
            *{box-sizing:border-box}
            body{font:15px/1.45 system-ui,sans-serif;color:#1c2430;background:#f6f7f9;margin:0;padding:16px 24px 32px;
              overflow-wrap:anywhere;-webkit-text-size-adjust:100%}
            h1{font-size:22px;margin:0}h2{font-size:17px;margin:26px 0 8px}
            p{margin:8px 0}p,small,thead{color:#4a5565}small{font-size:13px}a,summary{color:#174ea6}summary{cursor:pointer}
            bdi{display:inline-block;max-width:100%;overflow:clip;overflow-clip-margin:2px;
              vertical-align:top;text-align:left;text-decoration:inherit}
            ul{list-style:none;margin:0;padding:0}
            nav,form,.links{display:flex;flex-wrap:wrap;gap:2px 16px}nav{margin:8px 0;align-items:center}
            form{gap:8px;margin:12px 0;max-width:30em}input{flex:1;min-width:0;background:#fff}
            input,button{font:inherit;color:inherit;padding:6px 12px;border:1px solid #8490a0;border-radius:6px}
            button{background:#eceff3;cursor:pointer}
            .notice{background:#fef9c3;border:1px solid #d9c75a;border-radius:8px;padding:8px 12px;color:inherit}

            .s0{--fill:#dbeafe;--line:#1d4ed8}.s1{--fill:#dcfce7;--line:#15803d}.s2{--fill:#ffedd5;--line:#c2410c}
            .s3{--fill:#f3e8ff;--line:#7e22ce}.s4{--fill:#fce7f3;--line:#be185d}.s5{--fill:#cffafe;--line:#0e7490}
            .none{--fill:#eceff3;--line:#566273}
            .chip{display:inline-block;background:var(--fill);border:1px solid var(--line);border-radius:5px;padding:0 8px;
              color:#1c2430}
            td .chip{font-size:13px}

            .graph,table{background:#fff;border:1px solid #d9dee5;border-radius:8px}
            .graph{overflow:auto}svg{display:block;font:12px ui-monospace,monospace}
            rect{fill:var(--fill);stroke:var(--line)}.unshared rect{stroke-dasharray:4 2}text{fill:#1c2430}
            .edge{fill:none;stroke:#a9b3c1;marker-end:url(#arrow)}marker path{fill:#6b7787}
            .lit{fill:none;stroke:#111827;stroke-width:2;display:none;pointer-events:none}
            svg a:hover .lit,svg a:focus .lit{display:inline}svg a:hover rect,svg a:focus rect,.chosen rect{stroke-width:2.5}
            svg:has(a:hover,a:focus) .edge{opacity:.3}svg a:focus{outline:none}

            table{border-spacing:0;width:100%;table-layout:fixed}
            th,td{text-align:left;vertical-align:top;padding:6px 12px}
            thead th{font-size:13px;position:sticky;top:0;background:#eceff3}tr{scroll-margin-top:32px}
            thead th:first-child{border-top-left-radius:7px}thead th:last-child{border-top-right-radius:7px}
            tbody th,td{border-top:1px solid #e8ebf0}tbody th{font-weight:600}tr:target{background:#fef9c3}
            .short{width:10.5em}.long{width:30%}.types{font-size:13px;color:#4a5565}#creations+table{max-width:44em}

            @media (max-width:900px){
              body{padding:12px 12px 32px}nav{gap:8px 16px}.links{gap:4px 16px;margin-bottom:6px}input{font-size:16px}
              .graph{max-height:70vh}.neighbours{display:none}
              table,tbody,tr,th,td{display:block}thead,td:empty,td.usual{display:none}
              tr{padding:10px 12px;scroll-margin-top:0}tr+tr{border-top:1px solid #d9dee5}tbody th,td{border:0;padding:2px 0}
              td[data-heading]{position:relative;padding-left:88px}
              td[data-heading]::before{content:attr(data-heading);position:absolute;left:0;top:4px;font-size:13px;color:#4a5565}
              .brief tr,#creations+table tr{display:grid;grid-template-columns:minmax(0,1fr) fit-content(40%);gap:0 12px;
                padding:6px 12px}
              .brief .types{grid-column:1/3}
            }
            """;

    private Stylesheet() {}

    /**
     * Returns the CSS class for the scope at an index of the application's scopes, or for no scope if the index is -1.
     */
    static String colour(int scope) {
        return scope < 0 ? "none" : "s" + scope % COLOURS;
    }
}

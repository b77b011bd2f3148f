// Sets the pieces of pieces.py. Every string in them is placed as text and never evaluated.
#let paper = json(bytes(sys.inputs.paper))
#let grey = rgb("#505050")
#let certificates = paper.pieces.first().kind == "page"
#set document(title: paper.title)
#set page(paper: "a4", margin: (x: 16mm, top: 15mm, bottom: 17mm), footer: context {
  set text(7pt, fill: grey)
  text(fill: rgb("#9b1111"), paper.missing)
  h(1fr)
  if not certificates { counter(page).display("1 of 1", both: true) }
})
#set text(font: "DejaVu Sans", size: 8pt)
#set par(leading: 0.5em, spacing: 0.75em)
#set block(spacing: 0.9em)
#show heading.where(level: 1): set text(15pt)
#show heading.where(level: 2): it => block(width: 100%, above: 1.5em, below: 0.8em, sticky: true,
  stroke: (bottom: 1pt), inset: (bottom: 0.4em), text(10.5pt, it.body))
#show heading.where(level: 3).or(heading.where(level: 4)): set text(9pt, fill: rgb("#1b4a6b"))

// A long word may break anywhere, so that it cannot run over its neighbours.
#let breakable(letters, body) = {
  show regex("\\S{" + str(letters) + ",}"): it => it.text.clusters().join(sym.zws)
  body
}
#show: breakable.with(70)
#show selector(table).or(grid): breakable.with(20)

#let banner(edge, back, body) = block(width: 100%, fill: rgb(back), stroke: (left: 2.5pt + rgb(edge)),
  inset: (x: 5pt, y: 3.5pt), spacing: 0.5em, body)
#let styles = (
  key: it => block(sticky: true, text(9.5pt, weight: "bold", it)),
  dim: it => block(spacing: 0.75em, text(7.5pt, fill: grey, it)),
  warning: it => banner("#b26a00", "#fdf6e7", it),
  error: it => banner("#b00020", "#fdecee", strong(it)),
  passes: it => banner("#14602e", "#e9f6ec", text(9.5pt, weight: "bold", fill: rgb("#14602e"), it)),
  partial: it => banner("#703800", "#fdf6e7", text(9.5pt, weight: "bold", fill: rgb("#703800"), it)),
  fails: it => banner("#9b1111", "#fdecec", text(9.5pt, weight: "bold", fill: rgb("#9b1111"), it)),
)

#let formula(runs) = for (how, words) in runs {
  if how == "sub" { sub(typographic: false, words) } else if how == "sup" { super(typographic: false, words) }
  else if how == "letter" { emph(words) } else { words.replace("'", "\u{200a}′") }
}

#let equations(each) = grid(columns: (11mm, 1fr, 33mm), column-gutter: 4pt, row-gutter: 0.75em,
  ..each.map(line => {
    let set-in(body) = text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10pt, body)
    let sides = line.sides.map(side => "=  " + formula(side) + "  ").join()
    (align(right, set-in(formula(line.name))), set-in(sides + box("=  " + strong(line.result))),
      text(6.5pt, fill: grey, line.source))
  }).flatten())

#let grid-of(piece) = {
  let longest(n) = calc.max(..piece.rows.map(row => row.at(n).len()))
  let widths = piece.columns.enumerate().map(((n, column)) =>
    if piece.blank { 1fr } else if column.left and longest(n) > 40 { calc.min(longest(n), 60) * 1fr } else { auto })
  if widths.all(width => width == auto) {
    let spread = widths.len() < 9 and piece.columns.any(column => not column.left)
    if spread { widths = piece.columns.map(column => if column.left { auto } else { 1fr }) }
    else { widths.last() = 1fr }
  }
  set text(if widths.len() > 10 { 7pt } else { 8pt })
  block(breakable: piece.rows.len() > 8, table(columns: widths,
    inset: (x, y) => (x: 3.5pt, top: if piece.blank and y > 0 { 13pt } else { 2.6pt }, bottom: 2.6pt),
    align: (x, y) => if piece.columns.at(x).left { left } else { right },
    stroke: (x, y) => (bottom: if y == 0 { 0.7pt } else { 0.3pt + luma(if piece.blank { 90 } else { 200 }) }),
    table.header(..piece.columns.map(column => strong(column.label)
      + if column.unit != "" { linebreak() + text(fill: grey, column.unit) })),
    ..piece.rows.flatten()))
}

#let set-pieces(pieces) = for piece in pieces {
  if piece.kind == "heading" { heading(level: piece.level, piece.text) }
  else if piece.kind == "text" { styles.at(piece.style, default: par)(piece.text) }
  else if piece.kind == "table" { grid-of(piece) }
  else if piece.kind == "equations" { equations(piece.each) }
  else if piece.kind == "pairs" {
    grid(columns: (auto, 1fr) * piece.abreast, column-gutter: 8pt, row-gutter: 0.6em,
      ..piece.rows.map(((name, value)) => (text(fill: grey, name), value)).flatten())
  } else if piece.kind == "figures" {
    let alone = piece.each.len() == 1
    grid(columns: if alone { 1fr } else { (1fr, 1fr) }, align: center, ..piece.each.map(figure =>
      image(bytes(figure.picture), format: "svg", height: if alone and certificates { 66mm } else if certificates { 52mm } else { 60mm })))
  } else {
    // One page: at the largest scale that fits.
    pagebreak(weak: true)
    layout(room => {
      let (body, share) = (set-pieces(piece.pieces), 1.18)
      while share > 0.05 and measure(block(width: room.width / share, body)).height * share > room.height {
        share *= 0.94
      }
      place(scale(share * 100%, origin: top + left, reflow: true,
        block(width: room.width / share, height: room.height / share, body)))
    })
    v(1pt)
  }
}
#set-pieces(paper.pieces)

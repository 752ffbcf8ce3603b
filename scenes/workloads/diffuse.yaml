title: "Diffusion along a chain of cells (workload: everything changes, nothing moves)"
ticks: steps
view: {colour_by: u}
params:
  cells: {default: 100000, min: 1, doc: Cells in the chain}
  steps: {default: 1000, min: 0, doc: Length of the run}

species:
  filament:
    limbs:
      cell: {attributes: {u: 0}}
    start: {kind: cell, repeat: cells, u: 1 + index % 100}
    rules:
      - name: diffuse
        when: has_parent and has_next
        set: {u: u + 0.2 * (parent.u - 2 * u + next.u) - 0.001 * u}

plants:
  - species: filament

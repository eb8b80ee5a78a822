# The numbers and claims of Oliveira et al. (2018), for comparison only. Nothing but the scorecard reads this file.
# Values are written as printed, since ours is rounded or truncated to their places. docs/report.md describes the keys.
version: 1
causes:
  slip: Slips in the paper
  claim: Claims that do not hold as they are stated
  unstated: Choices that the paper does not state
  technology: Rankings that do not carry over to another technology
parts:
  Table 1:
    - from: exact-algorithms.table
      by: [name]
      columns: [multiplications, additions]
      rows:
        - [loeffler, 11, 29]
        - [yuan, 12, 29]
        - [lee, 12, 29]
        - [hou, 12, 29]
        - [arai, 13, 29]
        - [chen, 16, 26]
        - [feig-winograd, 22, 28]

  Table 2:
    - from: common-matrices.table
      by: [name]
      columns: [matrix]
      rows:
        - - rdct
          - |
            1 1 1 1 1 1 1 1
            1 1 1 0 0 -1 -1 -1
            1 0 0 -1 -1 0 0 1
            1 0 -1 -1 1 1 0 -1
            1 -1 -1 1 1 -1 -1 1
            1 -1 0 1 -1 0 1 -1
            0 -1 1 0 0 1 -1 0
            0 -1 1 -1 1 -1 1 0
        - - bas-2008b
          - |
            1 1 1 1 1 1 1 1
            1 1 1 0 0 -1 -1 -1
            1 1 -1 -1 -1 -1 1 1
            1 0 -1 0 0 1 0 -1
            1 -1 -1 1 1 -1 -1 1
            1 -1 1 0 0 -1 1 -1
            1 -1 1 -1 -1 1 -1 1
            1 -1 1 -1 1 -1 1 -1
        - - lo
          - |
            1 1 1 1 1 1 1 1
            1 1 1 0 0 -1 -1 -1
            1 1/2 -1/2 -1 -1 -1/2 1/2 1
            1 0 -1 -1 1 1 0 -1
            1 -1 -1 1 1 -1 -1 1
            1 -1 0 1 -1 0 1 -1
            1/2 -1 1 -1/2 -1/2 1 -1 1/2
            0 -1 1 -1 1 -1 1 0
        - - t6
          - |
            1 1 1 1 1 1 1 1
            2 1 1 0 0 -1 -1 -2
            2 1 -1 -2 -2 -1 1 2
            1 0 -2 -1 1 2 0 -1
            1 -1 -1 1 1 -1 -1 1
            1 -2 0 1 -1 0 2 -1
            1 -2 2 -1 -1 2 -2 1
            0 -1 1 -2 2 -1 1 0
        - - t4
          - |
            1 1 1 1 1 1 1 1
            1 1 1 0 0 -1 -1 -1
            1 1 -1 -1 -1 -1 1 1
            1 0 -1 -1 1 1 0 -1
            1 -1 -1 1 1 -1 -1 1
            1 -1 0 1 -1 0 1 -1
            1 -1 1 -1 -1 1 -1 1
            0 -1 1 -1 1 -1 1 0

  Table 3:
    - {item: size of the space, from: space-1.table, test: greatest, columns: [n], published: 6561}
    - &samples
      from: space-1.table
      by: [n]
      columns: [vector]
      needs: {order: as printed}
      note: The printed samples follow no single enumeration, and the order does not affect the search.
      rows:
        - [1, 1 1 1 1 1 1 1 1]
        - [2, 1 1 1 1 1 1 1 -1]
        - [3, 1 1 1 1 1 1 1 0]
        - [4, 1 1 1 1 1 1 -1 1]
        - [6558, -1 -1 -1 -1 -1 -1 1 -1]
        - [6559, -1 -1 -1 -1 -1 -1 -1 1]
        - [6560, -1 -1 -1 -1 -1 -1 -1 0]
        - [6561, -1 -1 -1 -1 -1 -1 -1 -1]

  Table 4:
    - {item: size of the space, from: space-2.table, test: greatest, columns: [n], published: 390625}
    - <<: *samples
      from: space-2.table
      rows:
        - [1, 2 2 2 2 2 2 2 -1]
        - [2, 2 2 2 2 2 2 2 0]
        - [3, 2 2 2 2 2 2 2 1]
        - [4, 2 2 2 2 2 2 2 2]
        - [390622, -2 -2 -2 -2 -2 -2 -2 -2]
        - [390623, -2 -2 -2 -2 -2 -2 -2 -1]
        - [390624, -2 -2 -2 -2 -2 -2 -2 1]
        - [390625, -2 -2 -2 -2 -2 -2 -2 0]

  Search:
    - item: rows 1 and 5 fixed
      from: found.summary
      by: [alphabet]
      columns: [orders, matrices]
      rows:
        - ["{0, ±1}", 720, 2]
        - ["{0, ±1, ±2}", 720, 2]
    - item: row orders with all rows free
      from: all-rows-free.summary
      test: greatest
      columns: [orders]
      published: 40320
    - item: over {0, ±1}
      from: found.table
      where: {alphabet: ["{0, ±1}"]}
      by: [name]
      columns: [matrix]
      note: Every order meets an exact tie, which decides between the two.
      rows:
        - - rdct
          - |
            1 1 1 1 1 1 1 1
            1 1 1 0 0 -1 -1 -1
            1 0 0 -1 -1 0 0 1
            1 0 -1 -1 1 1 0 -1
            1 -1 -1 1 1 -1 -1 1
            1 -1 0 1 -1 0 1 -1
            0 -1 1 0 0 1 -1 0
            0 -1 1 -1 1 -1 1 0
        - - t4
          - |
            1 1 1 1 1 1 1 1
            1 1 1 0 0 -1 -1 -1
            1 1 -1 -1 -1 -1 1 1
            1 0 -1 -1 1 1 0 -1
            1 -1 -1 1 1 -1 -1 1
            1 -1 0 1 -1 0 1 -1
            1 -1 1 -1 -1 1 -1 1
            0 -1 1 -1 1 -1 1 0
    - item: over {0, ±1, ±2}
      from: found.table
      where: {alphabet: ["{0, ±1, ±2}"]}
      by: [name]
      columns: [matrix]
      rows:
        - - t1
          - |
            1 1 1 1 1 1 1 1
            2 2 1 0 0 -1 -2 -2
            2 1 -1 -2 -2 -1 1 2
            1 0 -2 -2 2 2 0 -1
            1 -1 -1 1 1 -1 -1 1
            2 -2 0 1 -1 0 2 -2
            1 -2 2 -1 -1 2 -2 1
            0 -1 2 -2 2 -2 1 0
        - - t2
          - |
            1 1 1 1 1 1 1 1
            2 1 2 0 0 -2 -1 -2
            2 1 -1 -2 -2 -1 1 2
            2 0 -2 -1 1 2 0 -2
            1 -1 -1 1 1 -1 -1 1
            1 -2 0 2 -2 0 2 -1
            1 -2 2 -1 -1 2 -2 1
            0 -2 1 -2 2 -1 2 0
    - from: proposed.diagonals
      by: [name, of]
      columns: [diagonal]
      rows:
        - [t1, scaling, 1/√8 1/√18 1/√20 1/√18 1/√8 1/√18 1/√20 1/√18]
        - [t2, scaling, 1/√8 1/√18 1/√20 1/√18 1/√8 1/√18 1/√20 1/√18]
    - &wider
      item: the wider alphabets' results, in coding gain
      from: wider.table
      test: beats-most
      who: t1
      except: {name: [t2], alphabet: ["{0, ±1, ±2, ±8}", "{0, ±2, ±4, ±8}"]}
      columns: [coding_gain]
      published: generally behind T₁
      note: Two are left out. {0, ±1, ±2, ±8} finds T₁ and T₂ again, and {0, ±2, ±4, ±8} is the search over {0, ±1, ±2, ±4}.
    - <<: *wider
      item: the wider alphabets' results, in additions
      test: beats
      columns: [additions]
      published: always dearer than T₁
    - item: minutes for one row order at 16 points
      published: 6
      note: This is a time on the authors' machine, so it is not measured here.

  Table 5:
    - from: merit.measures
      by: [name]
      columns: [error_energy, mse, coding_gain, efficiency]
      needs: {rho: 0.95}
      if_differs:
        bas-2011, error_energy:
          cause: slip
          note: The printed value has the same digits, with two of them swapped.
        bas-2013, error_energy: &order
          cause: unstated
          note: The paper used another order of the rows, and several fit. Ours is sequency order.
        bas-2013, mse: *order
      rows:
        - [dct, 0, 0, 8.8259, 93.9912]
        - [hevc, 0.0020, 8.66e-6, 8.8248, 93.8236]
        - [t1, 1.2194, 0.0046, 8.6337, 90.4615]
        - [t2, 1.2194, 0.0127, 8.1024, 87.2275]
        - [lo, 0.8695, 0.0061, 8.3902, 88.7023]
        - [sdct, 3.3158, 0.0207, 6.0261, 82.6190]
        - [rdct, 1.7945, 0.0098, 8.1827, 87.4297]
        - [mrdct, 8.6592, 0.0594, 7.3326, 80.8969]
        - [bas-2008a, 5.9294, 0.0238, 8.1194, 86.8626]
        - [bas-2008b, 4.1875, 0.0191, 6.2684, 83.1734]
        - [bas-2009, 6.8543, 0.0275, 7.9126, 85.3799]
        - [bas-2011, 26.8462, 0.0710, 7.9118, 85.6419]
        - [bas-2013, 35.0639, 0.1023, 7.9461, 85.3138]
        - [t1-prime, 3.3158, 0.0208, 6.0462, 83.0814]
        - [t4, 1.7945, 0.0098, 8.1834, 87.1567]
        - [t5, 1.7945, 0.0100, 8.1369, 86.5359]
        - [t6, 0.8695, 0.0062, 8.3437, 88.0594]

  Table 6:
    - from: merit.circular
      by: [name]
      columns: [circular_mean, circular_variance, circular_difference]
      if_differs:
        t5, circular_mean: &t5
          cause: slip
          note: The three printed values fit T₅ with the third and seventh rows of the RDCT.
        t5, circular_variance: *t5
        t5, circular_difference: *t5
      rows:
        - [dct, 70.53, 0.0089, 0]
        - [hevc, 70.50, 0.0086, 0.0022]
        - [t1, 71.12, 0.0124, 0.0711]
        - [t2, 71.12, 0.0124, 0.0343]
        - [lo, 70.81, 0.0102, 0.0483]
        - [sdct, 69.29, 0, 0.1062]
        - [rdct, 71.98, 0.0174, 0.0716]
        - [mrdct, 75.58, 0.0392, 0.1646]
        - [bas-2008a, 72.35, 0.0198, 0.1036]
        - [bas-2008b, 67.29, 0.0015, 0.1097]
        - [bas-2009, 72.10, 0.0183, 0.1334]
        - [bas-2011, 73.54, 0.0265, 0.1492]
        - [bas-2013, 69.29, 0, 0.1062]
        - [t1-prime, 73.54, 0.0265, 0.0901]
        - [t4, 70.57, 0.0085, 0.0781]
        - [t5, 72.45, 0.0209, 0.0730]
        - [t6, 71.27, 0.0139, 0.0497]

  Merit:
    - from: merit.measures
      by: [name]
      columns: [orthogonal]
      if_differs:
        mrdct, orthogonal:
          cause: slip
          note: The text lists it among the non-orthogonal transforms. Its T·Tᵀ is diagonal.
      rows: [[t1, true], [t2, true], [sdct, false], [mrdct, false]]
    - &merit
      item: T₁ in MSE, coding gain and efficiency
      from: merit.table
      where: {name: [t1, t2, lo, sdct, rdct, mrdct, bas-2008a, bas-2008b, bas-2009, bas-2011, bas-2013, t1-prime, t4, t5, t6]}
      test: beats
      who: t1
      columns: [mse, coding_gain, efficiency]
      published: ahead of all
    - <<: *merit
      item: the place of T₁ in error energy
      test: place
      columns: [error_energy]
      published: 2
      note: LO and T₆ share the first place.
    - {<<: *merit, item: the place of LO in MSE and efficiency, test: place, who: lo, columns: [mse, efficiency], published: 2}
    - &top
      <<: *merit
      item: the places of T₁ in the four measures
      test: top
      columns: [error_energy, mse, coding_gain, efficiency]
      published: 5
      note: The text puts it among the best five.
    - {<<: *top, item: the places of LO in the four measures, who: lo}
    - {<<: *top, item: the places of T₆ in the four measures, who: t6}
    - <<: *merit
      item: T₁ in circular mean difference
      test: beaten
      columns: [circular_difference]
      published: not the best
    - &t2
      item: T₂ against seven others in the four measures
      from: merit.table
      where: {name: [t2, bas-2008b, bas-2009, bas-2011, bas-2013, sdct, mrdct, t1-prime]}
      test: beats
      who: t2
      columns: [error_energy, mse, coding_gain, efficiency]
      published: ahead of all
    - <<: *t2
      item: T₂ against T₄ and T₅ in error energy and efficiency
      where: {name: [t2, t4, t5]}
      columns: [error_energy, efficiency]
    - {<<: *t2, item: T₂ against the RDCT in error energy, where: {name: [t2, rdct]}, columns: [error_energy]}
    - <<: *t2
      item: T₂ against BAS-2008a in error energy, MSE and efficiency
      where: {name: [t2, bas-2008a]}
      columns: [error_energy, mse, efficiency]

  Figure 2:
    - item: T₁ against LO and T₆
      from: merit.losses
      where: {name: [t1, lo, t6]}
      test: beats
      who: t1
      over: rho
      columns: [loss]
      published: ahead at every ρ
    - item: the loss of T₁ over that of LO at ρ = 0.95
      from: merit.losses
      where: {name: [t1, lo], rho: [0.95]}
      test: ratio
      who: t1
      columns: [loss]
      published: 0.5
      roughly: true
      note: The text says roughly half, and prints no number.

  Fast algorithm:
    - item: with no fast algorithm
      from: cost.direct
      by: [name]
      columns: [additions, shifts, hand_additions_saved, hand_shifts_saved]
      rows: [[t1, 48, 24, 50, 75]]
    - item: the printed factorisation
      from: cost.table
      by: [name]
      columns: [hand_additions, hand_shifts]
      note: It multiplies out to T₁. D is folded into A₄ here, so that no half truncates an integer.
      rows: [[t1, 24, 6]]
    - from: proposed.factors
      by: [name, factor]
      columns: [matrix]
      rows:
        - - t1
          - 1
          - |
            1 0 0 0 0 0 0 0
            0 2 0 0 0 0 0 0
            0 0 1 0 0 0 0 0
            0 0 0 2 0 0 0 0
            0 0 0 0 1 0 0 0
            0 0 0 0 0 2 0 0
            0 0 0 0 0 0 1 0
            0 0 0 0 0 0 0 2
        - - t1
          - 2
          - |
            1 0 0 0 0 0 0 0
            0 0 0 0 0 1/2 1 1
            0 0 1 2 0 0 0 0
            0 0 0 0 -1 -1 0 1/2
            0 1 0 0 0 0 0 0
            0 0 0 0 1/2 0 -1 1
            0 0 -2 1 0 0 0 0
            0 0 0 0 -1 1 -1/2 0
        - - t1
          - 3
          - |
            1 1 0 0 0 0 0 0
            1 -1 0 0 0 0 0 0
            0 0 1 0 0 0 0 0
            0 0 0 1 0 0 0 0
            0 0 0 0 1 0 0 0
            0 0 0 0 0 1 0 0
            0 0 0 0 0 0 1 0
            0 0 0 0 0 0 0 1
        - - t1
          - 4
          - |
            1 0 0 1 0 0 0 0
            0 1 1 0 0 0 0 0
            0 1 -1 0 0 0 0 0
            1 0 0 -1 0 0 0 0
            0 0 0 0 1 0 0 0
            0 0 0 0 0 1 0 0
            0 0 0 0 0 0 1 0
            0 0 0 0 0 0 0 1
        - - t1
          - 5
          - |
            1 0 0 0 0 0 0 1
            0 1 0 0 0 0 1 0
            0 0 1 0 0 1 0 0
            0 0 0 1 1 0 0 0
            0 0 0 1 -1 0 0 0
            0 0 1 0 0 -1 0 0
            0 1 0 0 0 0 -1 0
            1 0 0 0 0 0 0 -1
    - &range
      item: the fewest additions of an approximation
      from: cost.table
      where: {name: [t1, lo, sdct, rdct, mrdct, bas-2008a, bas-2008b, bas-2009, bas-2011, bas-2013, t1-prime, t4, t5, t6]}
      test: least
      columns: [additions]
      published: 14
    - <<: *range
      item: the most additions of an approximation
      test: greatest
      published: 28
      if_differs:
        any:
          cause: slip
          note: "Beside the DCT and HEVC, the paper's own Table 7 has none above 24."

  Table 7:
    - from: cost.table
      by: [name]
      columns: [multiplications, hand_additions, hand_shifts]
      note: These are counted on the factorisations in the catalogue.
      rows:
        - [t1, 0, 24, 6]
        - [lo, 0, 24, 2]
        - [t6, 0, 24, 6]
    - from: cost.front
      by: [name]
      columns: [multiplications, additions, shifts]
      at_most: true
      rows:
        - [dct, 11, 29, 0]
        - [hevc, 0, 50, 30]
        - [sdct, 0, 24, 0]
        - [rdct, 0, 22, 0]
        - [mrdct, 0, 14, 0]
        - [bas-2008a, 0, 18, 2]
        - [bas-2008b, 0, 21, 0]
        - [bas-2009, 0, 18, 0]
        - [bas-2011, 0, 16, 0]
        - [bas-2013, 0, 24, 0]
        - [t1-prime, 0, 18, 0]
        - [t4, 0, 24, 0]
        - [t5, 0, 24, 4]

  Table 8:
    - &ise
      item: CLBs and flip-flops
      from: fpga.table
      where: {target: [xc6v]}
      by: [name]
      columns: [area, flip_flops]
      needs: {tools: Xilinx ISE}
      note: The paper counts CLBs on a Virtex-6 and gives no input width; our area is in LUTs.
      rows:
        - [t1, 135, 408]
        - [lo, 114, 349]
        - [t6, 125, 389]
    - <<: *ise
      item: power
      where: {target: [asic]}
      columns: [dynamic_mw_per_ghz, static_power_w]
      note: >-
        Ours is of standard cells, and the paper's of a whole FPGA. Its dynamic power is in mW/GHz in the table, and in
        mW/MHz in the text.
      rows:
        - [t1, 2.74, 3.471]
        - [lo, 2.82, 3.468]
        - [t6, 2.57, 3.460]
    - item: speed
      from: fpga.table
      where: {target: [ice40]}
      by: [name]
      columns: [critical_path_ns, fmax_mhz, at, at2]
      needs: {device: Virtex-6}
      rows:
        - [t1, 1.750, 571, 236, 413]
        - [lo, 1.900, 526, 217, 412]
        - [t6, 2.100, 476, 262, 551]
    - &ranking
      item: the least area, in standard cells
      from: fpga.table
      where: {target: [asic], name: [t1, lo, t6]}
      test: least
      columns: [area]
      read: name
      published: lo
      note: >-
        From another technology: ours are standard cells before layout, and the paper's is a Virtex-6. A lead of a few
        per cent may turn on how the cells are mapped.
      if_differs: {any: {cause: technology}}
    - {<<: *ranking, item: "the shortest critical path, in standard cells", columns: [critical_path_ns], published: t1}
    - {<<: *ranking, item: "the least dynamic power, in standard cells", columns: [dynamic_mw_per_ghz], published: t6}
    - {<<: *ranking, item: "the least static power, in standard cells", columns: [static_power_w], published: t6}
    - {<<: *ranking, item: "the least AT, in standard cells", columns: [at], published: lo}
    - {<<: *ranking, item: "the least AT², in standard cells", columns: [at2], published: lo}

  FPGA:
    - item: random vectors
      from: fpga.verification
      where: {check: [simulation]}
      by: [name]
      columns: [random_vectors]
      note: Ours run in a simulator, and the paper's on the chip.
      rows: [[t1, 100000], [lo, 100000], [t6, 100000]]
    - &speed
      item: the shortest critical path
      from: fpga.table
      where: {target: [ice40], name: [t1, lo, t6]}
      needs: {device: Virtex-6}
      test: least
      columns: [critical_path_ns]
      read: name
      published: t1
      note: Ours is by the medians, whose ranges may overlap.
    - {<<: *speed, item: the least AT, columns: [at], published: lo}
    - {<<: *speed, item: the least AT², columns: [at2], published: lo}
    - &faster
      item: per cent by which T₁ is faster than LO
      from: fpga.table
      where: {target: [ice40], name: [t1, lo]}
      needs: {device: Virtex-6}
      test: excess
      who: t1
      columns: [fmax_mhz]
      published: 8.55
    - {<<: *faster, item: per cent by which T₁ is faster than T₆, where: {target: [ice40], name: [t1, t6]}, published: 19.96}
    - <<: *faster
      item: per cent by which T₁ is faster than LO, in the conclusion
      published: 37.4
      note: The paper's Table 8 gives 8.55, as its text does.
      if_differs: {any: {cause: slip}}

  Images:
    - item: how many
      from: images.means
      where: {transform: [dct], keep: [1]}
      needs: {data: usc-sipi}
      columns: [images]
      published: 44
    - item: the mean correlation of neighbouring pixels
      from: correlation.table
      where: {direction: [both]}
      needs: {data: usc-sipi}
      columns: [correlation]
      published: 0.86
      if_differs:
        any:
          cause: unstated
          note: The paper does not say how it was measured. Ours is the mean of across and down.
    - &images
      item: T₁ against LO and T₆ in PSNR
      from: images.means
      where: {transform: [t1, lo, t6]}
      needs: {data: usc-sipi, ssim_kind: centred}
      test: beats
      who: t1
      over: keep
      within: [2, 63]
      columns: [psnr]
      published: ahead for r = 2–63
    - <<: *images
      item: T₁ against LO and T₆ in MSE
      columns: [mse]
      if_differs:
        any:
          cause: claim
          note: "It holds without the five test charts: gray21.512, ruler.512, numbers.512, testpat.1k and 5.1.13."
    - &ssim
      <<: *images
      item: T₁ against T₆ in SSIM
      where: {transform: [t1, t6]}
      columns: [ssim]
      if_differs: {}
    - {<<: *ssim, item: T₁ against LO in SSIM, where: {transform: [t1, lo]}, within: [7, 63], published: ahead for r = 7–63}
    - <<: *ssim
      item: T₁ against the DCT in SSIM
      where: {transform: [t1, dct]}
      within: [13, 59]
      published: ahead for r = 13–59
      note: This lead depends on halving the pictures first. At full size the DCT is ahead.

  Figure 7:
    - item: bits per pixel at r = 3
      from: lena-3.table
      where: {transform: [dct]}
      columns: [bpp]
      published: 0.325
      if_differs:
        any:
          cause: slip
          note: The paper's own rule is r/8.
    - &lena
      from: lena-3.table
      by: [transform]
      columns: [mse, psnr, ssim]
      needs: &picture {image: usc-sipi/4.2.04.tiff, ssim_kind: centred}
      rows:
        - [dct, 119.91, 27.34, 0.8814]
        - [t1, 124.44, 27.18, 0.8767]
        - [lo, 131.08, 26.95, 0.8781]
        - [t6, 129.03, 27.02, 0.8763]  # printed as 0.87.63

  Figure 8:
    - {item: bits per pixel at r = 14, from: lena-14.table, where: {transform: [dct]}, columns: [bpp], published: 1.75}
    - <<: *lena
      from: lena-14.table
      rows:
        - [dct, 27.17, 33.78, 0.9888]
        - [t1, 33.48, 32.88, 0.9893]
        - [lo, 40.07, 32.10, 0.9849]
        - [t6, 42.18, 31.87, 0.9844]
    - item: T₁ in SSIM
      from: lena-14.table
      where: {transform: [dct, t1, lo, t6]}
      needs: *picture
      test: beats
      who: t1
      columns: [ssim]
      published: ahead of all, the DCT too

  Scaling:
    - from: scaled.table
      by: [name]
      columns: [matrix]
      note: The printed matrix follows from an adding stage whose lower half is I and −Ī. The printed formula has Ī and −I.
      rows:
        - - t1@16
          - |
            1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1
            1 1 1 1 1 1 1 1 -1 -1 -1 -1 -1 -1 -1 -1
            2 2 1 0 0 -1 -2 -2 -2 -2 -1 0 0 1 2 2
            2 2 1 0 0 -1 -2 -2 2 2 1 0 0 -1 -2 -2
            2 1 -1 -2 -2 -1 1 2 2 1 -1 -2 -2 -1 1 2
            2 1 -1 -2 -2 -1 1 2 -2 -1 1 2 2 1 -1 -2
            1 0 -2 -2 2 2 0 -1 -1 0 2 2 -2 -2 0 1
            1 0 -2 -2 2 2 0 -1 1 0 -2 -2 2 2 0 -1
            1 -1 -1 1 1 -1 -1 1 1 -1 -1 1 1 -1 -1 1
            1 -1 -1 1 1 -1 -1 1 -1 1 1 -1 -1 1 1 -1
            2 -2 0 1 -1 0 2 -2 -2 2 0 -1 1 0 -2 2
            2 -2 0 1 -1 0 2 -2 2 -2 0 1 -1 0 2 -2
            1 -2 2 -1 -1 2 -2 1 1 -2 2 -1 -1 2 -2 1
            1 -2 2 -1 -1 2 -2 1 -1 2 -2 1 1 -2 2 -1
            0 -1 2 -2 2 -2 1 0 0 1 -2 2 -2 2 -1 0
            0 -1 2 -2 2 -2 1 0 0 -1 2 -2 2 -2 1 0
        - - t1@32
          - |
            1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1
            1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1
            1 1 1 1 1 1 1 1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 1 1 1 1 1 1 1 1
            1 1 1 1 1 1 1 1 -1 -1 -1 -1 -1 -1 -1 -1 1 1 1 1 1 1 1 1 -1 -1 -1 -1 -1 -1 -1 -1
            2 2 1 0 0 -1 -2 -2 -2 -2 -1 0 0 1 2 2 2 2 1 0 0 -1 -2 -2 -2 -2 -1 0 0 1 2 2
            2 2 1 0 0 -1 -2 -2 -2 -2 -1 0 0 1 2 2 -2 -2 -1 0 0 1 2 2 2 2 1 0 0 -1 -2 -2
            2 2 1 0 0 -1 -2 -2 2 2 1 0 0 -1 -2 -2 -2 -2 -1 0 0 1 2 2 -2 -2 -1 0 0 1 2 2
            2 2 1 0 0 -1 -2 -2 2 2 1 0 0 -1 -2 -2 2 2 1 0 0 -1 -2 -2 2 2 1 0 0 -1 -2 -2
            2 1 -1 -2 -2 -1 1 2 2 1 -1 -2 -2 -1 1 2 2 1 -1 -2 -2 -1 1 2 2 1 -1 -2 -2 -1 1 2
            2 1 -1 -2 -2 -1 1 2 2 1 -1 -2 -2 -1 1 2 -2 -1 1 2 2 1 -1 -2 -2 -1 1 2 2 1 -1 -2
            2 1 -1 -2 -2 -1 1 2 -2 -1 1 2 2 1 -1 -2 -2 -1 1 2 2 1 -1 -2 2 1 -1 -2 -2 -1 1 2
            2 1 -1 -2 -2 -1 1 2 -2 -1 1 2 2 1 -1 -2 2 1 -1 -2 -2 -1 1 2 -2 -1 1 2 2 1 -1 -2
            1 0 -2 -2 2 2 0 -1 -1 0 2 2 -2 -2 0 1 1 0 -2 -2 2 2 0 -1 -1 0 2 2 -2 -2 0 1
            1 0 -2 -2 2 2 0 -1 -1 0 2 2 -2 -2 0 1 -1 0 2 2 -2 -2 0 1 1 0 -2 -2 2 2 0 -1
            1 0 -2 -2 2 2 0 -1 1 0 -2 -2 2 2 0 -1 -1 0 2 2 -2 -2 0 1 -1 0 2 2 -2 -2 0 1
            1 0 -2 -2 2 2 0 -1 1 0 -2 -2 2 2 0 -1 1 0 -2 -2 2 2 0 -1 1 0 -2 -2 2 2 0 -1
            1 -1 -1 1 1 -1 -1 1 1 -1 -1 1 1 -1 -1 1 1 -1 -1 1 1 -1 -1 1 1 -1 -1 1 1 -1 -1 1
            1 -1 -1 1 1 -1 -1 1 1 -1 -1 1 1 -1 -1 1 -1 1 1 -1 -1 1 1 -1 -1 1 1 -1 -1 1 1 -1
            1 -1 -1 1 1 -1 -1 1 -1 1 1 -1 -1 1 1 -1 -1 1 1 -1 -1 1 1 -1 1 -1 -1 1 1 -1 -1 1
            1 -1 -1 1 1 -1 -1 1 -1 1 1 -1 -1 1 1 -1 1 -1 -1 1 1 -1 -1 1 -1 1 1 -1 -1 1 1 -1
            2 -2 0 1 -1 0 2 -2 -2 2 0 -1 1 0 -2 2 2 -2 0 1 -1 0 2 -2 -2 2 0 -1 1 0 -2 2
            2 -2 0 1 -1 0 2 -2 -2 2 0 -1 1 0 -2 2 -2 2 0 -1 1 0 -2 2 2 -2 0 1 -1 0 2 -2
            2 -2 0 1 -1 0 2 -2 2 -2 0 1 -1 0 2 -2 -2 2 0 -1 1 0 -2 2 -2 2 0 -1 1 0 -2 2
            2 -2 0 1 -1 0 2 -2 2 -2 0 1 -1 0 2 -2 2 -2 0 1 -1 0 2 -2 2 -2 0 1 -1 0 2 -2
            1 -2 2 -1 -1 2 -2 1 1 -2 2 -1 -1 2 -2 1 1 -2 2 -1 -1 2 -2 1 1 -2 2 -1 -1 2 -2 1
            1 -2 2 -1 -1 2 -2 1 1 -2 2 -1 -1 2 -2 1 -1 2 -2 1 1 -2 2 -1 -1 2 -2 1 1 -2 2 -1
            1 -2 2 -1 -1 2 -2 1 -1 2 -2 1 1 -2 2 -1 -1 2 -2 1 1 -2 2 -1 1 -2 2 -1 -1 2 -2 1
            1 -2 2 -1 -1 2 -2 1 -1 2 -2 1 1 -2 2 -1 1 -2 2 -1 -1 2 -2 1 -1 2 -2 1 1 -2 2 -1
            0 -1 2 -2 2 -2 1 0 0 1 -2 2 -2 2 -1 0 0 -1 2 -2 2 -2 1 0 0 1 -2 2 -2 2 -1 0
            0 -1 2 -2 2 -2 1 0 0 1 -2 2 -2 2 -1 0 0 1 -2 2 -2 2 -1 0 0 -1 2 -2 2 -2 1 0
            0 -1 2 -2 2 -2 1 0 0 -1 2 -2 2 -2 1 0 0 1 -2 2 -2 2 -1 0 0 1 -2 2 -2 2 -1 0
            0 -1 2 -2 2 -2 1 0 0 -1 2 -2 2 -2 1 0 0 -1 2 -2 2 -2 1 0 0 -1 2 -2 2 -2 1 0
    - from: scaled.diagonals
      by: [name, of]
      columns: [diagonal]
      note: The printed D, multiplied out, is T·Tᵀ; S is its inverse square root.
      rows:
        - [t1@16, gram, 16 16 36 36 40 40 36 36 16 16 36 36 40 40 36 36]
        - [t1@32, gram, 32 32 32 32 72 72 72 72 80 80 80 80 72 72 72 72 32 32 32 32 72 72 72 72 80 80 80 80 72 72 72 72]

  Table 9:
    - from: scaled-cost.table
      by: [name, size]
      columns: [additions, shifts]
      rows:
        - [hevc, 8, 50, 30]
        - [hevc, 16, 186, 86]
        - [hevc, 32, 682, 278]
        - [t1, 8, 24, 6]
        - [t1@16, 16, 64, 12]
        - [t1@32, 32, 160, 24]

  Table 10:
    - from: video.table
      where: {transform: [t1]}
      by: [clip, config]
      columns: [bd_psnr_reversed, bd_rate_reversed]
      needs: &ctc {encoder: hm, first_frame: 1, frames: 100, method: cubic, qps: 22 27 32 37}
      if_differs:
        any:
          cause: unstated
          note: "The paper gives neither its HM's version, nor how the transform was scaled to integers."
      rows:
        - [PeopleOnStreet, ai, 0.2999, -5.5375]
        - [PeopleOnStreet, ra, 0.1467, -3.4323]
        - [BasketballDrive, ai, 0.1692, -6.1033]
        - [BasketballDrive, ra, 0.1412, -6.1876]
        - [BasketballDrive, ld-b, 0.1272, -5.2730]
        - [BasketballDrive, ld-p, 0.1276, -5.2407]
        - [RaceHorses, ai, 0.4714, -5.8250]
        - [RaceHorses, ra, 0.5521, -8.6149]
        - [RaceHorses, ld-b, 0.5460, -7.9067]
        - [RaceHorses, ld-p, 0.5344, -7.6868]
        - [BlowingBubbles, ai, 0.0839, -1.4715]
        - [BlowingBubbles, ra, 0.0821, -2.1612]
        - [BlowingBubbles, ld-b, 0.0806, -2.1619]
        - [BlowingBubbles, ld-p, 0.0813, -2.2370]
        - [KristenAndSara, ai, 0.2582, -5.0441]
        - [KristenAndSara, ld-b, 0.1230, -4.1823]
        - [KristenAndSara, ld-p, 0.1118, -4.0048]
        - [BasketballDrillText, ai, 0.1036, -1.9721]
        - [BasketballDrillText, ra, 0.1372, -3.2741]
        - [BasketballDrillText, ld-b, 0.1748, -4.3383]
        - [BasketballDrillText, ld-p, 0.1646, -4.1509]

  Figure 12:
    - from: video.still-values
      by: [config, transform]
      columns: [mse_y, mse_u, mse_v, psnr_y, psnr_u, psnr_v]
      needs: {encoder: hm, clip: BasketballDrive, first_frame: 1, frames: 100, qp: 32}
      rows:
        - [ai, stock, 10.4097, 3.5872, 3.3079, 37.9564, 42.5832, 42.9353]
        - [ai, t1, 10.8159, 3.8290, 3.5766, 37.7902, 42.2999, 42.5961]
        - [ra, stock, 10.1479, 3.4765, 3.1724, 38.0670, 42.7194, 43.1170]
        - [ra, t1, 10.3570, 3.6228, 3.3113, 37.9785, 42.5403, 42.9308]
        - [ld-b, stock, 14.0693, 4.0741, 4.4404, 36.6481, 42.0304, 41.6566]
        - [ld-b, t1, 14.5953, 4.1377, 4.6053, 36.4887, 41.9632, 41.4982]
        - [ld-p, stock, 14.6155, 4.1349, 4.5502, 36.4827, 41.9661, 41.5505]
        - [ld-p, t1, 15.0761, 4.2812, 4.6444, 36.3479, 41.8151, 41.4615]

  Video:
    - &worst
      item: the greatest loss in all intra, in dB
      from: video.table
      where: {transform: [t1], config: [ai]}
      needs: {<<: *ctc, data: ctc}
      test: greatest
      columns: [bd_psnr_reversed]
      published: 0.47
    - {<<: *worst, item: the reversed BD-rate of that clip, read: bd_rate_reversed, published: -5.82}
    - &inter
      <<: *worst
      item: the greatest loss in the other configurations, in dB
      where: {transform: [t1], config: [ra, ld-b, ld-p]}
      published: 0.55
    - <<: *inter
      item: the clip with that loss
      read: clip
      published: KristenAndSara
      note: The paper's Table 10 has it on RaceHorses.
      if_differs: {any: {cause: slip}}
    - item: the stream is HEVC, so that a stock decoder reproduces it
      from: video.stock-decoder
      where: {transform: [t1]}
      columns: [reproduced]
      published: true
      if_differs:
        any:
          cause: claim
          note: "Its syntax is HEVC's, but the standard fixes the inverse transform, so a decoder needs the same change."

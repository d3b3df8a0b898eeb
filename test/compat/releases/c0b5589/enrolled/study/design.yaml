types: { pump: [p1, p2], controller: [c], seal: [s] }
blocks: { series: [{ parallel: [p1, p2] }, c, s] }

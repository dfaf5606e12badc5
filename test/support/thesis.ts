// Each transmitter's direct delay and fit in J. Saiz Gándara's thesis (Universidad de Cantabria, 2021).
export const DIRECT_NS = [14, 18, 21, 23, 28, 32];
export const ALPHA = [0.003637, 0.005698, 0.006784, 0.009444, 0.011705, 0.015217];
export const BETA = [0.019727, 0.020955, 0.020252, 0.02052, 0.020373, 0.021973];

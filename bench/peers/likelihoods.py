"""The models' log likelihoods relative to the noise evidence, in NumPy. Each takes one point, or rows of points."""

import numpy as np
from scipy.special import gammaincc, gammaln

MAX_VARIANCE = 10
MAX_AMPLITUDE = 1000


class Case:
    def __init__(self, path):
        table = np.loadtxt(path, delimiter=",", skiprows=1)
        self.bins = len(table)
        self.s1, self.s2 = table[:, 1:3].ravel(), table[:, 3:5].ravel()
        self.count = len(self.s1)
        self.products = self.s1 @ self.s1, self.s2 @ self.s2, self.s1 @ self.s2
        self.ln_noise = self.ln_white(self.products[0]) + self.ln_white(self.products[1])

    def ln_white(self, squares):
        """One channel of noise, with its variance integrated out."""
        shape = self.count / 2 - 1
        tail = np.maximum(gammaincc(shape, squares / (2 * MAX_VARIANCE)), 1e-300)
        constant = gammaln(shape) - np.log(MAX_VARIANCE) - self.count / 2 * np.log(2 * np.pi)
        return np.log(tail) - shape * np.log(squares / 2) + constant

    def gaussian(self, points):
        noise1, noise2, signal = points.T
        first, second, cross = self.products
        determinant = noise1 * noise2 + signal * (noise1 + noise2)
        form = ((noise2 + signal) * first + (noise1 + signal) * second - 2 * signal * cross) / determinant
        return -0.5 * (form + self.count * np.log(4 * np.pi**2 * determinant)) - self.ln_noise

    def mixture(self, points):
        noise1, noise2, wide, narrow, weight = points.T[..., None]
        total = noise1 + noise2
        blur = noise1 * noise2 / total
        squares = ((noise2 * self.s1 + noise1 * self.s2) / total) ** 2

        def ln_normal(square, variance):
            return -0.5 * (np.log(2 * np.pi * variance) + square / variance)

        means = np.logaddexp(
            np.log(weight) + ln_normal(squares, wide + blur), np.log1p(-weight) + ln_normal(squares, narrow + blur)
        )
        first, second, cross = self.products
        differences = self.count * ln_normal((first + second - 2 * cross) / self.count, total[..., 0])
        return means.sum(axis=-1) + differences - self.ln_noise

    def spectra(self, points):
        """The spectrum of each (amplitude, frequency, phase), as re, im, re, im, …"""
        amplitude, frequency, phase = points.T[..., None]
        residue = amplitude * np.exp(1j * (np.pi * frequency - phase)) * np.sin(np.pi * frequency) / np.pi
        return np.ascontiguousarray(residue / (frequency - np.arange(self.bins))).view(float)

    def given_signal(self, signal):
        residuals = (((channel - signal) ** 2).sum(axis=-1) for channel in (self.s1, self.s2))
        return sum(self.ln_white(squares) for squares in residuals) - self.ln_noise

    def sinusoid(self, points):
        return self.given_signal(self.spectra(points))

    def bounds(self, model):
        """The lower and the upper bounds of a model's flat prior."""
        variance = (0, MAX_VARIANCE)
        ranges = {
            "gaussian": [variance] * 3,
            "mixture": [variance] * 3 + [(0, 0.5), (0, 1)],
            "sinusoid": [(0, MAX_AMPLITUDE), (-0.5, self.bins - 0.5), (0, 2 * np.pi)],
        }
        return np.array(ranges[model], dtype=float).T

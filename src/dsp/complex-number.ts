/** One complex number. Arrays of them are `ComplexArray`s. */
export class Complex {
  constructor(
    readonly re: number,
    readonly im = 0,
  ) {}

  /** `magnitude × exp(j angle)` */
  static polar(magnitude: number, angle: number): Complex {
    return new Complex(magnitude * Math.cos(angle), magnitude * Math.sin(angle));
  }

  plus(z: Complex): Complex {
    return new Complex(this.re + z.re, this.im + z.im);
  }

  minus(z: Complex): Complex {
    return new Complex(this.re - z.re, this.im - z.im);
  }

  times(z: Complex): Complex {
    return new Complex(this.re * z.re - this.im * z.im, this.re * z.im + this.im * z.re);
  }

  over(z: Complex): Complex {
    const power = z.power();
    return new Complex((this.re * z.re + this.im * z.im) / power, (this.im * z.re - this.re * z.im) / power);
  }

  scaled(factor: number): Complex {
    return new Complex(this.re * factor, this.im * factor);
  }

  conjugate(): Complex {
    return new Complex(this.re, -this.im);
  }

  abs(): number {
    return Math.sqrt(this.power());
  }

  /** |z|² */
  power(): number {
    return this.re * this.re + this.im * this.im;
  }

  /** The root with a positive real part. */
  sqrt(): Complex {
    const re = Math.sqrt((Math.sqrt(this.power()) + this.re) / 2);
    return new Complex(re, this.im / (2 * re));
  }
}

export const ZERO = new Complex(0);
export const ONE = new Complex(1);

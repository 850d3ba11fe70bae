// NumPy, pandas and Matplotlib. `stubs/frameworks/pandas.pyi` has what indexing and arithmetic give.

import type { Framework } from "./model.js";

export const numpy: Framework = {
  package: "numpy",
  usualClasses: ["numpy.ndarray"],
  bareClasses: ["ndarray", "dtype"],
  customary: (view, { scope }, name) =>
    /(^|_)(arr|ndarray)\d?$/.test(name) && view.imports("numpy", scope.module) ? view.type("numpy.ndarray") : undefined,
};

export const pandas: Framework = {
  package: "pandas",
  usualClasses: ["pandas.DataFrame", "pandas.Series"],
  internalClasses: /^(NDFrame|PandasObject|\w+Mixin)$/,
  // Only their stubs are generic.
  bareClasses: ["Series", "Index"],
  decorators: {
    transparent: /^(doc|Appender|Substitution|set_module|unpack_zerodim_and_defer|deprecate_\w+)$/,
    property: /^cache_readonly$/,
  },
  customary(view, _, name, used) {
    // A bare `df` may be degrees of freedom, and `df_list` holds frames.
    if ((name === "df" && used.length === 0) || /^df_(list|dict|map|path|name|file|col|column|iter)s?$/.test(name))
      return undefined;
    if (/(^|_)(df|dataframe|data_frame)\d?$|^df_/.test(name)) return view.type("pandas.DataFrame");
    return /(^|_)series\d?$|^ser$/.test(name) ? view.type("pandas.Series") : undefined;
  },
};

export const matplotlib: Framework = {
  package: "matplotlib",
  customary(view, _, name) {
    if (name === "ax") return view.type("matplotlib.axes.Axes");
    return name === "fig" ? view.type("matplotlib.figure.Figure") : undefined;
  },
};

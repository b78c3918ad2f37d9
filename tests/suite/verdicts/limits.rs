//! Every stressed part meets every limit of its material, or is listed as not checked.

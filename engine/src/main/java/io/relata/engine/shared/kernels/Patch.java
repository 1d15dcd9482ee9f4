package io.relata.engine.shared.kernels;

/** A matrix within an array. A stride of 0 repeats a row or a column. */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record Patch(float[] values, int first, int rowStride, int columnStride) {}

"""The threshold decoders, by the kind of code that they take."""

from codegain.decoders.threshold.app import CyclicAppDecoder, TappedAppDecoder
from codegain.decoders.threshold.majority import CyclicMajorityDecoder, TappedMajorityDecoder

CyclicDecoder = CyclicMajorityDecoder | CyclicAppDecoder
TappedDecoder = TappedMajorityDecoder | TappedAppDecoder
ThresholdDecoder = CyclicDecoder | TappedDecoder

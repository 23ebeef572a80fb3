/**
 * The content security policy forbids turning strings into markup. Leaflet does so to test for SVG and to label its
 * scale, so this lets through that one tag, and plain text. It must be loaded before Leaflet.
 */
window.trustedTypes?.createPolicy('default', {
  createHTML: (markup) => (markup === '<svg/>' || !/[<&]/.test(markup) ? markup : null),
});

// The build unpacks this module from its WebJar.
export * from 'leaflet';

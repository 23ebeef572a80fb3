import './markup.js';

export * from '../lib/leaflet-src.esm.js';
